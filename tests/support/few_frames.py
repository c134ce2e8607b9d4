"""Calls a function as a program does that has used up nearly all of its stack."""

import sys


def with_few_frames(function, *arguments, spare=60):
    def frames_left(count=0):
        try:
            return frames_left(count + 1)
        except RecursionError:
            return count

    def descend(levels):
        return descend(levels - 1) if levels else function(*arguments)

    def refuse(limit):
        raise AssertionError("the recursion limit was changed")

    usual, sys.setrecursionlimit = sys.setrecursionlimit, refuse
    try:
        return descend(frames_left() - spare)
    finally:
        sys.setrecursionlimit = usual
