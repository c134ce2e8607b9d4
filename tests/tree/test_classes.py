from random import Random

from rxlisp.chars.charset import CharSet
from rxlisp.tree import classes
from rxlisp.tree.modes import Modes
from rxlisp.tree.nodes import Complement, Difference, HostClass, Intersection, Members, Named, Range, Union
from tests.support.few_frames import with_few_frames

LETTERS = set("abcdef")
OPERATIONS = {
    Union: set.union,
    Intersection: set.intersection,
    Difference: set.difference,
    Complement: LETTERS.difference,
}


def random_class(random, depth, leaf):
    """A class, and the letters that Python's own sets say it holds."""
    if depth == 0 or random.random() < 0.2:
        chars = "".join(random.sample(sorted(LETTERS), 3))
        return random.choice([(leaf(chars), set(chars)), (Range("b", "d"), set("bcd"))])
    kind = random.choice(list(OPERATIONS))
    items, sets = zip(
        *[random_class(random, depth - 1, leaf) for _ in range(random.randint(1, 3))], strict=True
    )
    return kind(items), OPERATIONS[kind](*sets)


def test_set_operations_agree_with_pythons_sets():
    for seed in range(200):
        node, expected = random_class(Random(seed), seed % 5, Members)
        assert {char for char in LETTERS if ord(char) in classes.resolve(node, Modes())} == expected
        node, expected = random_class(
            Random(seed), seed % 5, lambda chars: HostClass("x", chars.__contains__)
        )
        assert set(filter(classes.tester(node, Modes()), LETTERS)) == expected


def test_an_earlier_item_guards_the_hosts_test():
    odd = classes.tester(
        Intersection((Named("digit"), HostClass("odd", lambda char: int(char) % 2))), Modes()
    )
    assert list(filter(odd, "a1b23")) == ["1", "3"]


def test_deep_set_operations_need_no_stack():
    plain, hosted = Members("a"), HostClass("a", "a".__eq__)
    for _ in range(200):
        plain, hosted = Complement((plain,)), Complement((hosted,))
    assert with_few_frames(classes.resolve, plain, Modes()) == CharSet.of("a")
    assert with_few_frames(lambda: list(filter(classes.tester(hosted, Modes()), "ab"))) == ["a"]
