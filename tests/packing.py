"""Archives and workbooks, made in memory."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile

import openpyxl

COMPRESSORS = {
    "gz": lambda data: gzip.compress(data, mtime=0),
    "bz2": bz2.compress,
    "xz": lambda data: lzma.compress(data, preset=0),
}


def _encoded(members):
    return [(n, c if isinstance(c, bytes) else c.encode()) for n, c in members.items()]


def as_tar(members, form=tarfile.PAX_FORMAT):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w", format=form) as archive:
        for name, content in _encoded(members):
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return packed.getvalue()


def as_zip(members, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in _encoded(members):
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return packed.getvalue()


ARCHIVERS = {
    "zip": as_zip,
    "tar": as_tar,
    "gnu.tar": lambda members: as_tar(members, tarfile.GNU_FORMAT),
    **{f"tar.{kind}": lambda m, pack=pack: pack(as_tar(m)) for kind, pack in COMPRESSORS.items()},
}


def as_workbook(*sheets):
    book, packed = openpyxl.Workbook(), io.BytesIO()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"sheet {number + 1}", number)
        for row in rows:
            sheet.append(row)
    book.save(packed)
    # Without the time of saving, so that seeded damage falls on the same bytes in every run.
    saved, time = zipfile.ZipFile(packed), re.compile(rb"[\d-]{10}T[\d:]{8}Z")
    parts = {name: saved.read(name) for name in saved.namelist()}
    parts["docProps/core.xml"] = time.sub(b"2020-01-01T00:00:00Z", parts["docProps/core.xml"])
    return as_zip(parts)
