"""`java.util.regex`, in a program that a JDK runs from its source."""

from __future__ import annotations

import subprocess

from ..dialects.java import FLAGS
from .interface import EngineMissing
from .process import InlineFlagsEngine, find_program, temporary_file

_SERVER = r"""
import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;
import java.util.regex.*;

public class Server {
    static int codePoints(String text, int at) {
        if (at > 0 && at < text.length() && Character.isLowSurrogate(text.charAt(at)))
            throw new IllegalStateException("it matched half of a character");
        return at < 0 ? at : text.codePointCount(0, at);
    }

    static List<List<Integer>> matches(Pattern regex, String text, String how) {
        List<List<Integer>> found = new ArrayList<>();
        Matcher match = regex.matcher(text);
        while (how.equals("whole") ? match.matches() : match.find()) {
            // After an empty match, `find` moves on by half a character.
            int end = match.end();
            boolean inside = end < text.length() && Character.isLowSurrogate(text.charAt(end));
            if (inside && !found.isEmpty() && match.start() == match.end()) continue;
            List<Integer> offsets = new ArrayList<>();
            for (int n = 0; n <= match.groupCount(); n++) {
                offsets.add(codePoints(text, match.start(n)));
                offsets.add(codePoints(text, match.end(n)));
            }
            found.add(offsets);
            if (!how.equals("all")) break;
        }
        return found;
    }

    static String answer(List<String> fields) {
        try {
            String flags = fields.get(1);
            Pattern regex = Pattern.compile((flags.isEmpty() ? "" : "(?" + flags + ")") + fields.get(2));
            List<Object> found = new ArrayList<>();
            for (String text : fields.subList(3, fields.size()))
                found.add(matches(regex, text, fields.get(0)));
            return "found " + found;
        } catch (PatternSyntaxException error) {
            return "rejected " + error.getDescription();
        } catch (RuntimeException | StackOverflowError error) {
            return "failed " + error;
        }
    }

    public static void main(String[] arguments) throws IOException {
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
        for (String line; (line = input.readLine()) != null; ) {
            List<String> fields = new ArrayList<>();
            for (String field : line.split(",", -1))
                fields.add(new String(HexFormat.of().parseHex(field), StandardCharsets.UTF_8));
            System.out.println(answer(fields).replace('\n', ' ').replace('\r', ' '));
        }
    }
}
"""


def start() -> InlineFlagsEngine:
    java = find_program("java", ", from a JDK")
    compiler = [java, "--describe-module", "jdk.compiler"]
    if subprocess.run(compiler, capture_output=True, check=False).returncode:
        raise EngineMissing(f"running this dialect needs a JDK, and {java} has no compiler")
    options = ["-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Xmx256m", "-Xss16m"]
    return InlineFlagsEngine("Java", [java, *options, temporary_file("Server.java", _SERVER)], FLAGS)
