"""Go's `regexp`, in a program that is built on first use."""

from __future__ import annotations

import os
import subprocess

from ..dialects.go import FLAGS
from .interface import EngineMissing
from .process import InlineFlagsEngine, find_program, temporary_file

_SERVER = r"""
package main

import (
    "bufio"; "encoding/hex"; "encoding/json"; "fmt"; "os"; "regexp"; "strings"; "unicode/utf8"
)

func answer(how, flags, source string, texts []string) string {
    if flags != "" { source = "(?" + flags + ")" + source }
    regex, err := regexp.Compile(source)
    if err == nil && how == "whole" { regex, err = regexp.Compile(`\A(?:` + source + `)\z`) }
    if err != nil { return fmt.Sprintf("rejected %q", err.Error()) }
    limit := 1
    if how == "all" { limit = -1 }
    found := [][][]int{}
    for _, text := range texts {
        matches := append([][]int{}, regex.FindAllStringSubmatchIndex(text, limit)...)
        for _, offsets := range matches {
            for n, offset := range offsets {
                if offset > 0 { offsets[n] = utf8.RuneCountInString(text[:offset]) }
            }
        }
        found = append(found, matches)
    }
    reply, _ := json.Marshal(found)
    return "found " + string(reply)
}

func main() {
    for input := bufio.NewReader(os.Stdin); ; {
        line, err := input.ReadString('\n')
        if err != nil { return }
        fields := strings.Split(strings.TrimSpace(line), ",")
        for n, field := range fields {
            bytes, _ := hex.DecodeString(field)
            fields[n] = string(bytes)
        }
        fmt.Println(answer(fields[0], fields[1], fields[2], fields[3:]))
    }
}
"""


def start() -> InlineFlagsEngine:
    go = find_program("go")
    folder = os.path.dirname(temporary_file("server.go", _SERVER))
    program = os.path.join(folder, "server.exe")
    built = subprocess.run(
        [go, "build", "-o", program, "server.go"],
        cwd=folder,
        env={**os.environ, "CGO_ENABLED": "0", "GOTOOLCHAIN": "local"},
        capture_output=True,
        text=True,
        check=False,
    )
    if built.returncode:
        raise EngineMissing(f"{go} cannot build a program: {built.stderr.strip()}")
    return InlineFlagsEngine("Go", [program], FLAGS)
