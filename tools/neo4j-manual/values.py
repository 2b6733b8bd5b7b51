"""Brings a printed cell and a value of the protocol to one form, so that they can be compared."""

import re
from typing import Any

TOKEN = re.compile(
    r""""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|<null>|<-|->"""
    r"""|[+-]?\d[\w:.+-]*(?:\[[A-Z]\w+/\w+\])?|P[\w.-]+|\w+|\S"""
)
CONSTANTS = {"null": None, "<null>": None, "true": True, "false": False}


def of_protocol(value: Any) -> object:
    if isinstance(value, list):
        return [of_protocol(item) for item in value]
    if not isinstance(value, dict):
        return scalar(value)
    match list(value.items()):
        case [("$node", node)]:
            return ("node", sorted(node.get("labels", [])), of_protocol(node.get("properties", {})))
        case [("$relationship", link)]:
            return ("link", [link.get("type")], of_protocol(link.get("properties", {})))
        case [("$path", path)]:
            parts = [of_protocol(path["nodes"][0])]
            for link, node in zip(path["relationships"], path["nodes"][1:], strict=True):
                arrow = "->" if link["$relationship"].get("target") == node["$node"]["id"] else "<-"
                parts += [arrow, of_protocol(link), of_protocol(node)]
            return ("path", parts) if path["relationships"] else parts[0]
        case [(tag, text)] if tag.startswith("$"):
            return scalar(text)
    return {key: of_protocol(value[key]) for key in sorted(value)}


def scalar(value: object) -> object:
    """Floats keep 14 digits. A temporal value is its text, less the zeros that end a time."""
    if isinstance(value, float):
        return ("float", f"{value:.14g}")
    if isinstance(value, str) and re.match(r"(\d{4}-\d\d-\d\dT)?\d\d:\d\d|P-?\d|PT", value):
        value = re.sub(r"(\.\d*?)0+(?!\d)", r"\1", value)
        value = re.sub(r"\.(?!\d)", "", value).replace("+00:00", "Z")
        return re.sub(r"((?:^|T)\d\d:\d\d):00(?![.\d])", r"\1", value)
    return value


def of_cell(text: str) -> object:
    """The value that a cell prints, or its text if that is no literal."""
    tokens = TOKEN.findall(text)[::-1]
    try:
        value = read(tokens)
    except (IndexError, ValueError):
        return scalar(text)
    return scalar(text) if tokens else value


def read(tokens: list[str]) -> object:
    token = tokens.pop()
    if token == "(":
        return read_path(tokens)
    if token == "[" and tokens[-1] == ":":
        return read_entity("link", tokens)
    if token == "[":
        return [read(tokens) for _ in iter(lambda: has_more(tokens, "]"), False)]
    if token == "{":
        entries = [read_entry(tokens) for _ in iter(lambda: has_more(tokens, "}"), False)]
        return dict(sorted(entries, key=lambda entry: entry[0]))
    if token[0] in "\"'":
        return scalar(re.sub(r"\\(.)", r"\1", token[1:-1]))
    if re.fullmatch(r"-?\d+", token):
        return int(token)
    if re.fullmatch(r"-?\d+\.\d+([eE]-?\d+)?", token):
        return scalar(float(token))
    return CONSTANTS.get(token.lower(), scalar(token))


def has_more(tokens: list[str], end: str) -> bool:
    if tokens[-1] == ",":
        tokens.pop()
    return tokens[-1] != end or not tokens.pop()


def read_entry(tokens: list[str]) -> tuple[str, object]:
    key = tokens.pop().strip("\"'")
    tokens.pop()
    return key, read(tokens)


def read_entity(kind: str, tokens: list[str]) -> object:
    labels = []
    while tokens[-1] == ":":
        tokens.pop()
        labels.append(tokens.pop())
    properties = read(tokens) if tokens[-1] == "{" else {}
    tokens.pop()
    return (kind, sorted(labels), properties)


def read_path(tokens: list[str]) -> object:
    parts = [read_entity("node", tokens)]
    while tokens and tokens[-1] in ("-", "<-"):
        arrow = "<-" if tokens.pop() == "<-" else "->"
        link = read(tokens)
        del tokens[-2:]
        parts += [arrow, link, read_entity("node", tokens)]
    return ("path", parts) if len(parts) > 1 else parts[0]


def loosened(value: object) -> object:
    """With each list sorted, and each node or relationship as its properties alone."""
    match value:
        case ("node" | "link", _, properties):
            return loosened(properties)
        case list():
            return sorted(map(loosened, value), key=repr)
        case dict():
            return {key: loosened(item) for key, item in value.items()}
    return value
