"""Turns a template of tools/plain/ and the bodies that it includes into one readable file in one language.

A compiler's preprocessor cannot do this, since it would settle every macro and drop the comments. Here the macros that
a template declares by `#pragma option NAME DEFAULT` stay open, with their #if blocks, and the filters' numbers keep
their names. All other macros are expanded, and whatever main() does not reach is left out.
"""
import ast
import itertools
import posixpath
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

COLUMNS = 120
WORD = r"\b[A-Za-z_]\w*"

# The macros of these files hide the language or fix an option, and are expanded.
PLUMBING = ("bodies/prelude.inc", "bodies/options.inc", "plain/")

# Besides the filter's own body, these files keep their opening comment, which a reader needs.
TITLED = ("bodies/colour.inc", "bodies/neural_layers.inc")

# With one argument, these only convert to or from half precision, which a plain file does not use.
CASTS = ("UPRES_REAL", "UPRES_REAL2", "UPRES_REAL4", "UPRES_WIDENED")

Conditions = tuple[tuple[str, bool], ...]  # the open #if blocks around a line, and whether it is ahead of their #else


@dataclass
class Macro:
    parameters: list[str] | None
    body: str
    expands: bool


@dataclass
class Line:
    text: str
    conditions: Conditions
    path: str

    @property
    def code(self) -> str:
        return self.text.partition("//")[0].rstrip()


@dataclass
class Definition:
    """A function, struct, uniform or macro with the comment above it; or, with no name, a comment on its own."""
    lines: list[Line]
    name: str = ""
    spaced: bool = False
    needed_under: set[Conditions] = field(default_factory=set)

    @property
    def is_callback(self) -> bool:
        return bool(re.fullmatch(r"\w+ \w+\([^{]*\);", self.lines[-1].code))


def arguments_at(text: str, start: int) -> tuple[list[str], int]:
    """The arguments of the call whose bracket opens at `start`, and where it ends."""
    found, depth, first = [], 0, start + 1
    for at in range(start, len(text)):
        depth += (text[at] == "(") - (text[at] == ")")
        if depth == 0 or (depth == 1 and text[at] == ","):
            found.append(text[first:at].strip())
            first = at + 1
        if depth == 0:
            return found, at + 1
    raise ValueError(f"a macro's arguments must be on one line: {text.strip()}")


def bracketed(expression: str) -> str:
    outside = expression
    while re.search(r"\([^()]*\)", outside):
        outside = re.sub(r"\([^()]*\)", "", outside)
    return f"({expression})" if " " in outside else expression


class Preprocessor:
    def __init__(self, texts: dict[str, str], hlsl: bool) -> None:
        self.texts = texts
        self.macros = {"UPRES_HLSL": Macro(None, str(int(hlsl)), True)}
        self.options: set[str] = set()
        self.included: set[str] = set()
        self.lines: list[Line] = []

    def expand(self, text: str, wanted: Callable[[str], bool]) -> str:
        for word in re.finditer(WORD, text):
            name, end = word[0], word.end()
            if name not in self.macros or not wanted(name):
                continue
            macro, called = self.macros[name], text[end:end + 1] == "("
            body = macro.body
            if name in CASTS and called and len(arguments_at(text, end)[0]) == 1:
                (argument,), end = arguments_at(text, end)
                body = bracketed(argument)
            elif macro.parameters is not None:
                arguments, end = arguments_at(text, end)
                given = dict(zip(macro.parameters, arguments))
                body = re.sub(WORD, lambda inner: given.get(inner[0], inner[0]), body).replace("##", "")
            return text[:word.start()] + self.expand(body + (text[end:] if body else text[end:].lstrip()), wanted)
        return text

    def outcomes(self, condition: str) -> set[bool]:
        """What a condition can be, over the values of the options, which are small whole numbers."""
        text = re.sub(r"defined\((\w+)\)", lambda name: str(int(name[1] in self.macros)), condition)
        text = self.expand(text, lambda name: name not in self.options)
        names = sorted(set(re.findall(WORD, text)))
        python = re.sub(r"!(?!=)", " not ", text).replace("&&", " and ").replace("||", " or ")
        code = compile(ast.parse(python.strip(), mode="eval"), "#if", "eval")
        choices = itertools.product(*(range(5 if name in self.options else 1) for name in names))
        return {bool(eval(code, {}, dict(zip(names, values)))) for values in choices}

    def decide(self, condition: str) -> bool | str:
        """Its value, or what is left of it if that depends on an option."""
        outcomes = self.outcomes(condition)
        if len(outcomes) == 1:
            return outcomes.pop()
        operator = " || " if "||" in condition else " && "
        return operator.join(term for term in condition.split(operator) if len(self.outcomes(term)) == 2)

    def active_lines(self, path: str) -> Iterator[Line]:
        blocks: list[list[bool | str]] = []  # for each open #if, the conditions of its branches so far
        for text in self.texts[path].splitlines():
            directive, rest = (text.partition("//")[0].strip() + " ").split(" ", 1)
            rest = {"#ifdef": "defined({})", "#ifndef": "!defined({})", "#else": "1"}.get(directive, "{}").format(
                rest.strip())
            if directive in ("#if", "#ifdef", "#ifndef"):
                blocks.append([self.decide(rest)])
            elif directive in ("#elif", "#else"):
                blocks[-1].append(self.decide(rest))
            elif directive == "#endif":
                blocks.pop()
            elif all(block[-1] is not False and True not in block[:-1] for block in blocks):
                yield Line(text, tuple((branch, index == len(block) - 1) for block in blocks
                                       for index, branch in enumerate(block) if isinstance(branch, str)), path)

    def read(self, path: str) -> None:
        if path in self.included:
            return
        self.included.add(path)
        title = Line("", (), path)
        for line in self.active_lines(path):
            if include := re.match(r'#include "(.*)"', line.text):
                self.read(posixpath.normpath(posixpath.join(posixpath.dirname(path), include[1])))
                self.lines.append(title)
            elif option := re.match(r"#pragma option (\w+) (.*)", line.text):
                self.options.add(option[1])
                self.macros[option[1]] = Macro(None, option[2], False)
                self.lines.append(Line(f"#define {option[1]} {option[2]}", (), path))
            elif define := re.match(r"#define (\w+)(?:\(([^)]*)\))? ?(.*)", line.code):
                parameters = None if define[2] is None else define[2].split(", ")
                expands = path.startswith(PLUMBING) or not define[3]
                self.macros[define[1]] = Macro(parameters, define[3], expands)
                self.lines.append(title if expands else self.expanded(line))
            else:
                self.lines.append(self.expanded(line))

    def expanded(self, line: Line) -> Line:
        code, mark, comment = line.text.partition("//")
        code = self.expand(code, lambda name: self.macros[name].expands)
        if mark and code.strip():
            code = code.rstrip() + "  "
        return Line(code + mark + comment, line.conditions, line.path)


def definitions_of(lines: list[Line]) -> list[Definition]:
    found: list[Definition] = []
    pending: list[Line] = []
    spaced = True
    for line in lines:
        code = "".join(each.code for each in [*pending, line])
        if not code and not line.text:
            if pending:
                found.append(Definition(pending, spaced=True))
            pending, spaced = [], True
            continue
        pending.append(line)
        if code.startswith("#") or (code.endswith((";", "}")) and code.count("{") == code.count("}")):
            name = re.search(r"#define (\w+)|struct (\w+)|(\w+)(?:;| :|\()(?!location)", code)
            found.append(Definition(pending, next(filter(None, name.groups())) if name else "", spaced))
            pending, spaced = [], False
    return found


def with_callbacks_in_place(definitions: list[Definition]) -> list[Definition]:
    """Moves each callback that a template defines up to where the body declares it."""
    declared = {each.name for each in definitions if each.is_callback}
    defined = {each.name: each for each in definitions if each.name in declared and not each.is_callback}
    return [defined.get(each.name, each) for each in definitions if each.is_callback or each.name not in declared]


def mark_needed(definitions: list[Definition], name: str, conditions: Conditions) -> None:
    for definition in definitions:
        if definition.name != name or any(set(known) <= set(conditions) for known in definition.needed_under):
            continue
        definition.needed_under = {known for known in definition.needed_under if not set(conditions) <= set(known)}
        definition.needed_under.add(conditions)
        for line in definition.lines:
            inner = conditions + tuple(each for each in line.conditions if each not in conditions)
            for word in re.findall(WORD, line.code):
                mark_needed(definitions, word, inner)
            for word in re.findall(WORD, " ".join(text for text, _ in line.conditions)):
                mark_needed(definitions, word, ())


def guarded(definition: Definition) -> list[Line]:
    """A function that only an option needs goes under that option's #if."""
    shared: Conditions = ()
    is_function = definition.lines[-1].code.endswith("}")
    if is_function and not definition.lines[0].conditions:
        first = min(definition.needed_under)
        shared = tuple(each for each in first if all(each in other for other in definition.needed_under))
    return [Line(line.text, shared + tuple(each for each in line.conditions if each not in shared), line.path)
            for line in definition.lines if not any((text, not holds) in shared for text, holds in line.conditions)]


def written(lines: list[Line]) -> list[str]:
    """Puts the #if blocks back, and joins the lines of a statement that has become short enough for one."""
    texts: list[str] = []
    opened: list[tuple[str, bool]] = []
    spaced = False
    for line in [*lines, Line("//", (), "")]:
        if not line.text:
            spaced = True
            continue
        while tuple(opened) != line.conditions[:len(opened)]:
            text, holds = opened.pop()
            if holds and line.conditions[:len(opened) + 1] == (*opened, (text, False)):
                opened.append((text, False))
                texts.append("#else")
            else:
                texts.append("#endif")
        texts += [""] * (spaced and bool(texts))
        spaced = False
        for text, holds in line.conditions[len(opened):]:
            opened.append((text, holds))
            texts.append(f"#if {text}" if holds else f"#if !{bracketed(text)}")
        if texts and re.fullmatch(r"(?!#|.*//).*[^;{}]", texts[-1]):
            joined = f"{texts[-1]} {line.text.strip()}"
            indent = " " * (len(texts[-1]) - len(texts[-1].lstrip()) + 8)
            texts[-1:] = [joined] if len(joined) <= COLUMNS else [texts[-1], indent + line.text.strip()]
        else:
            texts.append(line.text)
    return texts[:-1]


def tidied(text: str, hlsl: bool) -> str:
    """Says in one line what the bodies spell out in several, so as to serve both languages and every option."""
    members = {name: re.findall(r"(\w+);", re.sub(r"//.*", "", body))
               for name, body in re.findall(r"^struct (\w+) \{(.*?)^\};", text, re.MULTILINE | re.DOTALL)}

    def constructed(match: re.Match[str]) -> str:
        kind, name = match[1], match[2]
        names, values = zip(*re.findall(r"\.(\w+) = (.*);", match[3]))
        listed = ", ".join(values)
        short = f"    {kind} {name} = {{{listed}}};\n    return {name};" if hlsl else f"    return {kind}({listed});"
        fits = max(map(len, short.splitlines())) <= COLUMNS
        return short if list(names) == members[kind] and f"{name}." not in listed and fits else match[0]

    def joined(match: re.Match[str]) -> str:
        inside = " ".join(line.strip() for line in match[3].splitlines())
        short = f"{match[1]}{match[2]} {inside}" if match[1] else f"{match[2]} {{ {inside} }}"
        return short if len(short) < COLUMNS and (not match[1] or inside.count(";") == 1) else match[0]

    def wrapped(match: re.Match[str]) -> str:
        return f"{match[1]} {{\n    {match[2]}\n}}" if len(match[0]) > COLUMNS else match[0]

    text = re.sub(r"#else\n#if (.*)\n((?:[^#].*\n)*#else\n(?:[^#].*\n)*)#endif\n#endif", r"#elif \1\n\2#endif", text)
    text = re.sub(r"    (Upres\w+) (\w+);\n((?:    \2\.\w+ = .*;\n)+)    return \2;", constructed, text)
    text = re.sub(r"^(\w.*\)) \{ (.*) \}$", wrapped, text, flags=re.MULTILINE)
    block = r"^( *)(\S.*) \{\n((?:\1    [^\n{}]*(?:\{.*\})?;\n){1,3})\1\}(?=;?\n)"
    for _ in range(2):  # a loop, and then the function around it
        text = re.sub(block, lambda match: match[0] if "//" in match[0] or "else" in match[2] else joined(match), text,
                      flags=re.MULTILINE)
    one_line = r"\w.*\{.*\};?\n"
    return re.sub(rf"^({one_line})\n(?=(?://.*\n)?{one_line})", r"\1", text, flags=re.MULTILINE)


def plain_shader(texts: dict[str, str], name: str, hlsl: bool) -> str:
    """`texts` holds the files of bodies/ and plain/, by those paths."""
    template = f"plain/{name}.inc"
    preprocessor = Preprocessor(texts, hlsl)
    preprocessor.read(template)
    head = next(index for index, line in enumerate(preprocessor.lines) if line.text == "#pragma code")
    definitions = with_callbacks_in_place(definitions_of(preprocessor.lines[head + 1:]))
    mark_needed(definitions, "main", ())

    needed = [each for each in definitions if each.needed_under]
    numbers = [each for each in needed if each.lines[0].path == "bodies/numbers.inc"]
    inputs = [each for each in needed if re.match(r"uniform|Texture2D|SamplerState|layout", each.lines[-1].code)]
    lines = preprocessor.lines[:head]
    lines = [line for above, line in zip(lines[:1] + lines, lines) if line.text or above.text.startswith("//")]
    for group in (inputs, numbers):
        lines += [Line("", (), template), *(line for each in group for line in each.lines)]
    titles = {each.lines[0].path: each.lines for each in reversed(definitions) if not each.name}
    for definition in (each for each in needed if each not in inputs and each not in numbers):
        path = definition.lines[0].path
        if path in titles and path in (*TITLED, f"bodies/{name}.inc"):
            lines += [Line("", (), path), *titles.pop(path), Line("", (), path)]
        lines += [Line("", (), path)] * (definition.spaced or lines[-1].path != path or lines[-1].text == "}")
        lines += guarded(definition)
    return tidied("\n".join(written(lines)) + "\n", hlsl)
