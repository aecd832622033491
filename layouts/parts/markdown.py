"""A lesson's Markdown as elements. HTML in it stays text, and it can load nothing."""

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode

from chagas.models.registry import MODELS
from chagas.notation.reading import OWN
from layouts.parts.components import Node
from layouts.parts.text import nodes

_PARSER = MarkdownIt("js-default")  # without raw HTML
_TAGS = {"p", "em", "strong", "s", "ul", "ol", "li", "blockquote", "table", "thead", "tbody", "tr", "th", "td"}


def _converted(node: SyntaxTreeNode) -> list[Node]:
    inside = [part for child in node.children for part in _converted(child)]
    match node.type:
        case "text":
            return nodes(node.content)
        case "softbreak" | "hardbreak":
            return [" " if node.type == "softbreak" else ["br", {}]]
        case "code_inline" | "code_block" | "fence":
            return [["code", {}, node.content]]
        case "heading":
            return [["h3", {}, *inside]]
        case "link":
            href = str(node.attrs["href"])
            if href.lstrip("/").partition("?")[0] in (*MODELS, OWN):
                return [["a", {"href": href.lstrip("/"), "data-go": "1"}, *inside]]
            if href.startswith(("https://", "http://", "mailto:")):
                return [["a", {"href": href, "rel": "noreferrer", "target": "_blank"}, *inside]]
    return [[node.tag, {}, *inside]] if node.tag in _TAGS and not node.hidden else inside


def markdown(text: str, *, inline: bool = False) -> list[Node]:
    tree = SyntaxTreeNode(_PARSER.parseInline(text) if inline else _PARSER.parse(text))
    return [part for child in tree.children for part in _converted(child)]
