"""Newick, and the dialect of POY and TNT that has blanks for commas."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from .._model.errors import InputError, TooLargeError
from .._model.tree import Tree
from . import limits
from .messages import line_at, quoted
from .names import clean_name

# An apostrophe inside a word is part of it. A comment may hold comments, one deep.
QUOTED = r"'[^']*(?:''[^']*)*'"
COMMENT = r"\[[^\[\]]*(?:\[[^\[\]]*\][^\[\]]*)*\]"
_TOKEN = re.compile(
    rf"""[(),;]|:[^(),;\[:'"\s]*|[^(),;:\[\]'"\s][^(),;:\[\]]*|{QUOTED}|"[^"]*"|{COMMENT}|\[[^\]]*\]|\S"""
)
_NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
_SUPPORT = rf"/?{_NUMBER}%?(?:/(?:{_NUMBER}%?|-)?)*"
_NEEDS_QUOTES = re.compile(r"""[\s(),;:\[\]'"{}=\\]""")


@dataclass(frozen=True)
class ParsedTree:
    tree: Tree
    lengths: list[str]
    """Of the edge above each node as it was written, or an empty string."""


def parse_newick(
    text: str, file: str | None = None, start: int = 0, end: int | None = None
) -> list[ParsedTree]:
    """Every tree in `text[start:end]`."""
    return _Parser(text, file, start, len(text) if end is None else end).trees()


def is_support(label: str) -> bool:
    """True for an interior label such as 95, 0.87 or 80.5/99."""
    return not label[:1].isalpha() and re.fullmatch(_SUPPORT, label) is not None


def unquote(word: str) -> str:
    """The name that a word of Newick or NEXUS stands for. Old programs break lines inside names."""
    if word[0] in "'\"":
        word = word[1:-1].replace("''", "'") if word[0] == "'" else word[1:-1]
    return clean_name(word.replace("\n", ""))


class _Parser:
    def __init__(self, text: str, file: str | None, start: int, end: int) -> None:
        self.text, self.file, self.start, self.end = text, file, start, end
        self.check_size()
        self.tokens: list[str] = _TOKEN.findall(text, start, end)

    def check_size(self) -> None:
        """Refuse a huge tree before any memory is spent on its tokens."""
        if self.end - self.start <= min(limits.MAX_NESTING, limits.MAX_TREE_NODES):
            return
        for tree in re.finditer(r"[^;*]+", re.sub(COMMENT, "", self.text[self.start : self.end])):
            if tree[0].count("(") > limits.MAX_TREE_NODES or tree[0].count(",") > limits.MAX_TREE_NODES:
                raise self.too_large()

    def too_large(self) -> TooLargeError:
        cause = (
            f"the tree is past the limits of {limits.MAX_TREE_NODES:,} nodes "
            f"and {limits.MAX_NESTING:,} levels of nesting"
        )
        return TooLargeError(cause, None, self.file)

    def error(self, cause: str, position: int, remedy: str | None = None) -> InputError:
        token = next(islice(_TOKEN.finditer(self.text, self.start, self.end), position, None))
        return InputError(cause, remedy, self.file, line_at(self.text, token.start()))

    def trees(self) -> list[ParsedTree]:
        trees, position = [], 0
        while position < len(self.tokens):
            token = self.tokens[position]
            if token == "(":
                end, has_commas = self.extent(position)
                trees.append(self.tree(position, end, has_commas))
                position = end
            elif token == ";" or _is_comment(token) or _is_between_trees(token):
                position += 1
            else:
                cause = f"a tree should start with `(`, but here is {quoted(token.strip())}"
                raise self.error(cause, position, "A tree needs two leaves or more, as in (a,b);")
        if not trees:
            raise InputError("there is no tree", None, self.file)
        return trees

    def extent(self, first: int) -> tuple[int, bool]:
        """Where the tree that opens at `first` ends, and whether it has commas."""
        tokens, depth, has_commas, deepest = self.tokens, 0, False, limits.MAX_NESTING
        for position in range(first, len(tokens)):
            token = tokens[position]
            if token == "(":
                if not depth and position > first:
                    return position, has_commas
                depth += 1
                if depth > deepest:
                    raise self.too_large()
            elif token == ")" or token == ",":
                if not depth:
                    raise self.error(
                        f"unbalanced parentheses: a `{token}` stands after the last `)`", position
                    )
                depth -= token == ")"
                has_commas = has_commas or token == ","
            elif token == ";":
                break
            elif token in ("'", '"', "[", "]"):
                raise self.error(f"a quote or a comment is not closed: this {token} has no partner", position)
        else:
            position = len(tokens)
        if depth:
            cause = f"unbalanced parentheses: the tree ends with {depth} `(` still open"
            raise self.error(cause, min(position, len(tokens) - 1), "The file may be cut short.")
        return position, has_commas

    def tree(self, first: int, end: int, has_commas: bool) -> ParsedTree:
        nodes = _Nodes()
        # Without commas, the words after a `)` are leaves. One with a length can only be a label.
        read = self.read_with_commas if has_commas or self.is_chain(first, end) else self.read_with_blanks
        read(nodes, first, end)
        if len(nodes.names) > limits.MAX_TREE_NODES:
            raise self.too_large()
        return ParsedTree(Tree(nodes.children, nodes.names, nodes.supports), nodes.lengths)

    def is_chain(self, first: int, end: int) -> bool:
        """True for a tree of one leaf, such as ((a:1)b:1)c, which has no commas in any dialect."""
        tokens = self.tokens[first:end]
        return any(token[0] == ":" for token in tokens) and not any(" " in token for token in tokens)

    def read_with_commas(self, nodes: _Nodes, first: int, end: int) -> None:
        open_clades: list[list[int]] = [[]]
        node = -1  # the one that labels, lengths and comments belong to
        for position in range(first, end):
            token = self.tokens[position]
            mark = token[0]
            if mark == "," or mark == ")":
                if node < 0:
                    raise self.error("a leaf of the tree has no name", position, "Look for a stray comma.")
                open_clades[-1].append(node)
                node = -1 if mark == "," else nodes.add(open_clades.pop(), "")
            elif mark == "(":
                if node >= 0:
                    raise self.error("a comma is missing before `(`", position, _QUOTE_REMEDY)
                open_clades.append([])
            elif mark == "[":
                if node >= 0:
                    nodes.annotate(node, token, is_root=len(open_clades) == 1)
            elif node < 0:
                if mark == ":" or not (name := unquote(token)):
                    raise self.error("a leaf of the tree has no name", position)
                node = nodes.add([], name)
            elif len(open_clades) > 1 or token.strip() != "*":
                self.describe(nodes, node, position)

    def describe(self, nodes: _Nodes, node: int, position: int) -> None:
        """Take the token as the length or the label of `node`."""
        token = self.tokens[position]
        if token[0] == ":" and not nodes.lengths[node]:
            nodes.awaits_length = token == ":"
            if token != ":":
                nodes.lengths[node] = self.length(token[1:], position)
        elif nodes.awaits_length or (nodes.lengths[node] and self.continues_length(position)):
            nodes.lengths[node] = self.length(nodes.lengths[node] + "".join(token.split()), position)
            nodes.awaits_length = False
        elif nodes.children[node] and not (nodes.names[node] or nodes.lengths[node] or token[0] == ":"):
            label = unquote(token)
            (nodes.supports if is_support(label) else nodes.names)[node] = label
        else:
            raise self.error(f"unexpected {quoted(token.strip())} in the tree", position, _QUOTE_REMEDY)

    def continues_length(self, position: int) -> bool:
        """True if the token may be the rest of a number that was broken across lines."""
        before, token = self.tokens[position - 1], self.tokens[position]
        return before[0] == ":" and f"{before}\n{token}" in self.text

    def length(self, written: str, position: int) -> str:
        try:
            float(written)
        except ValueError:
            if not self.is_broken_number(written, position):
                cause = f"the branch length {quoted(written)} is not a number"
                raise self.error(cause, position, _QUOTE_REMEDY) from None
        return written

    def is_broken_number(self, written: str, position: int) -> bool:
        following = "".join(self.tokens[position + 1 : position + 2]).strip()
        return following[:1] in "0123456789+-." and re.fullmatch(_NUMBER, written + following) is not None

    def read_with_blanks(self, nodes: _Nodes, first: int, end: int) -> None:
        open_clades: list[list[int]] = [[]]
        for position in range(first, end):
            token = self.tokens[position]
            if token == "(":
                open_clades.append([])
            elif token == ")":
                if not open_clades[-1]:
                    raise self.error("the tree has an empty pair of parentheses", position)
                clade = nodes.add(open_clades.pop(), "")
                open_clades[-1].append(clade)
            elif token[0] == ":":
                self.length(token[1:], position)
            elif token[0] != "[" and len(open_clades) > 1:
                # TNT writes the tag of a node, such as its support, as a word that starts with `=`.
                words = [token] if token[0] in "'\"" else [word for word in token.split() if word[0] != "="]
                names = [unquote(word) for word in words]
                if not all(names):
                    raise self.error("a leaf of the tree has no name", position)
                open_clades[-1] += [nodes.add([], name) for name in names]


_QUOTE_REMEDY = "Check the commas. A name that holds any of ( ) [ ] : ; , needs single quotes around it."


class _Nodes:
    """A tree under construction, in post-order."""

    def __init__(self) -> None:
        self.children: list[list[int]] = []
        self.names: list[str] = []
        self.supports: list[str] = []
        self.lengths: list[str] = []
        self.awaits_length = False

    def add(self, children: list[int], name: str) -> int:
        self.children.append(children)
        self.names.append(name)
        self.supports.append("")
        self.lengths.append("")
        self.awaits_length = False
        return len(self.names) - 1

    def annotate(self, node: int, comment: str, is_root: bool) -> None:
        """Take a support from a comment of ours, BEAST, MrBayes, NHX or RAxML. At the root, [12] is a cost."""
        if not self.children[node] or self.supports[node]:
            return
        keyed = re.search(
            rf'[&,:](?:support|posterior|prob|bootstrap|label|B)="?({_SUPPORT})"?[,:\]]', comment
        )
        if keyed:
            self.supports[node] = keyed[1]
        elif not is_root and is_support(comment[1:-1]):
            self.supports[node] = comment[1:-1]


def _is_comment(token: str) -> bool:
    return token[0] == "[" and len(token) > 1


def _is_between_trees(token: str) -> bool:
    """TNT's `*`, or the weight or number that PHYLIP puts before a tree."""
    return re.fullmatch(rf"\*|{_NUMBER}", token.strip()) is not None


def quote(name: str) -> str:
    return "'" + name.replace("'", "''") + "'" if _NEEDS_QUOTES.search(name) else name


def format_newick(tree: Tree, lengths: Sequence[str] | None = None) -> str:
    """One line. A support is a comment beside a name, and the label itself on a node without one."""
    parts, pending = [], list[int | str]([tree.root])
    while pending:
        node = pending.pop()
        if isinstance(node, str):
            parts.append(node)
            continue
        label = _label(tree.names[node], tree.supports[node])
        if lengths is not None and node != tree.root and lengths[node]:
            label += f":{lengths[node]}"
        if children := tree.children[node]:
            pending.append(")" + label)
            for child in children[:0:-1]:
                pending += (child, ",")
            pending += (children[0], "(")
        else:
            parts.append(label)
    return "".join(parts) + ";\n"


def _label(name: str, support: str) -> str:
    return f"{quote(name)}[&support={support}]" if name and support else quote(name or support)
