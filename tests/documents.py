"""A Word file, read from its XML and not by the library that wrote it."""

import io
import zipfile
from xml.etree import ElementTree

from PIL import Image

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
DRAWING = "{http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing}"


def text_of(element):
    return "".join(each.text or "" for each in element.iter(f"{W}t"))


class Document:
    def __init__(self, content):
        self.archive = zipfile.ZipFile(io.BytesIO(content))
        self.body = ElementTree.fromstring(self.archive.read("word/document.xml"))[0]
        self.paragraphs = [(self._style(each), text_of(each)) for each in self.body.iter(f"{W}p")]
        self.text = "\n".join(text for _, text in self.paragraphs)
        self.tables = self.body.findall(f"{W}tbl")
        self.drawings = list(self.body.iter(f"{DRAWING}inline"))

    @staticmethod
    def _style(paragraph):
        found = paragraph.find(f"{W}pPr/{W}pStyle")
        return "Normal" if found is None else found.get(f"{W}val")

    def styled(self, style):
        return [text for own, text in self.paragraphs if own == style]

    @property
    def pictures(self):
        names = [name for name in self.archive.namelist() if name.startswith("word/media/")]
        return [Image.open(io.BytesIO(self.archive.read(name))) for name in names]
