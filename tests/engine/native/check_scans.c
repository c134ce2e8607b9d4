/* Compares each vector loop with the plain one, on texts that touch an unreadable page at either end.
   Prints the name of each set of loops that agreed. */
#include "scan/scan.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static const uint32_t LETTERS[] = {0,    ' ',   'a',   'b',   'q',    0x7F,   0x80,   0xE1,
                                   0xFF, 0x100, 0x161, 0x448, 0x8061, 0xFFFF, 0x10061};
static const int LETTERS_OF_WIDTH[] = {[1] = 9, [2] = 14, [4] = 15};

static CharSet *random_set(void)
{
    uint32_t edges[16];
    Index count = 0;
    for (int i = 0; i < 15; i++)
        if (rand() % 2)
            edges[count++] = LETTERS[i];
    if (count % 2)
        edges[count++] = 0x110000;
    CharSet *set = set_build(malloc(set_size(edges, count)), edges, count);
    for (int i = 0; i < 15; i++)
        for (uint32_t code = LETTERS[i]; code < LETTERS[i] + 2; code++)
            if (set_has(set, code, 4) != edges_up_to(edges, count, code) % 2)
                exit(3);
    return set;
}

static Filter *random_filter(int width)
{
    Filter *filter = calloc(1, filter_size(FILTER_LENGTH));
    filter->length = 1 + rand() % (rand() % 4 ? 3 : FILTER_LENGTH);
    filter->probe_count = 1 + rand() % FILTER_PROBES;
    filter->by_equality = rand() % 2;
    for (int i = 0; i < filter->probe_count; i++) {
        filter->probes[i].offset = rand() % filter->length;
        filter->probes[i].value = LETTERS[rand() % LETTERS_OF_WIDTH[rand() % 8 ? width : 4]];
        filter->probes[i].significant = rand() % 2 ? ~0x20u : ~0x1F3u;
    }
    for (int offset = 0; offset < filter->length; offset++)
        for (int i = 0; i < (filter->by_equality ? 100 : 6); i++)
            filter->buckets[offset][filter_key(LETTERS[rand() % LETTERS_OF_WIDTH[width]])] |= 1 << rand() % 8;
    filter_finish(filter);
    return filter;
}

static void fill_with_runs(char *data, Index length, int width)
{
    uint32_t code = 'a';
    int run = 1 + rand() % 60;
    for (Index i = 0; i < length; i++) {
        code = rand() % run ? code : LETTERS[rand() % LETTERS_OF_WIDTH[width]];
        uint8_t byte = (uint8_t)code;
        uint16_t half = (uint16_t)code;
        memcpy(data + i * width,
               width == 1   ? (void *)&byte
               : width == 2 ? (void *)&half
                            : (void *)&code,
               width);
    }
}

static bool agree_once(const Scans *tested, const Scans *plain, char *page, long page_size)
{
    int width = 1 << rand() % 3;
    Index length = rand() % 400, from = rand() % (length + 1);
    Index to = rand() % 2 ? length : from + rand() % (length - from + 1);
    char *data = rand() % 2 ? page : page + page_size - length * width;
    fill_with_runs(data, length, width);
    Text text = {data, length, width};
    Filter *filter = random_filter(width);
    Index fits = LESSER(to, length - filter->length + 1);
    CharSet *set = random_set();
    bool agreed =
        tested->span(set, &text, from, to) == plain->span(set, &text, from, to) &&
        tested->span_back(set, &text, from, to) == plain->span_back(set, &text, from, to) &&
        (from > fits || tested->find(filter, &text, from, fits) == plain->find(filter, &text, from, fits));
    free(set);
    free(filter);
    return agreed;
}

int main(void)
{
    long page_size = sysconf(_SC_PAGESIZE);
    char *pages = mmap(NULL, 3 * page_size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED || mprotect(pages + page_size, page_size, PROT_READ | PROT_WRITE) != 0)
        return 2;
    const Scans *usable[4];
    list_scans(usable);
    int plain = 0;
    while (usable[plain + 1])
        plain++;
    for (int i = 0; i <= plain; i++) {
        for (int round = 0; round < 15000; round++)
            if (!agree_once(usable[i], usable[plain], pages + page_size, page_size))
                return 1;
        puts(usable[i]->name);
    }
    return 0;
}
