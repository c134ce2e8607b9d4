"""Ruby's `Regexp`, on UTF-8."""

from __future__ import annotations

from ..dialects.ruby import FLAGS
from .process import InlineFlagsEngine, find_program

_SERVER = r"""
$stdout.sync = true
OPTIONS = {"i" => Regexp::IGNORECASE, "m" => Regexp::MULTILINE, "x" => Regexp::EXTENDED}
Regexp.timeout = 5 if Regexp.respond_to?(:timeout=)

def matches(regex, text, how)
  found = []
  how == "all" ? text.scan(regex) { found << $~ } : found << regex.match(text)
  found.compact.map { |match| (0...match.size).flat_map { |n| match.offset(n).map { |at| at || -1 } } }
end

def answer(how, flags, source, *texts)
  options = flags.chars.uniq.sum { |flag| OPTIONS.fetch(flag, 0) } | Regexp::FIXEDENCODING
  begin
    regex = Regexp.new(source, options)
    regex = Regexp.new("\\A(?:#{source}#{"\n" if flags.include?("x")})\\z", options) if how == "whole"
  rescue RegexpError, ArgumentError => error
    return "rejected #{error.message.inspect}"
  end
  "found #{texts.map { |text| matches(regex, text, how) }}"
rescue StandardError, NoMemoryError => error
  "failed #{error.message.inspect}"
end

$stdin.each_line do |line|
  puts answer(*line.chomp.split(",", -1).map { |field| [field].pack("H*").force_encoding("UTF-8") })
end
"""


def start() -> InlineFlagsEngine:
    command = [find_program("ruby"), "-W0", "--disable-gems", "-e", _SERVER]
    return InlineFlagsEngine("Ruby", command, FLAGS)
