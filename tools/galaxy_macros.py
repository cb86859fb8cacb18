"""The form and the options of the Galaxy wrapper, from the declarations of the settings."""

from __future__ import annotations

from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from cladeweave._base.settings import kinds
from cladeweave._base.settings.declarations import DECLARED, Setting, Settings, option

SECTIONS = {
    "conflict": "Conflicts",
    "rooting": "Rooting",
    "support": "Support and filters",
    "labels": "Names",
    "taxa": "Higher taxa, species lists and characters",
    "results": "Results",
}
FORMATS = {
    "trees": "newick,nhx,nex,phyloxml,xml,txt,zip,tar,tar.gz,tar.bz2,tgz,gz",
    "table": "tabular,csv,tsv,txt,xlsx",
    "matrix": "nex,fasta,fasta.gz,phylip,tabular,csv,tsv,txt,xlsx,zip,gz",
}


def macros(notice: str) -> str:
    root = Element("macros")
    SubElement(root, "token", name="@TREE_FORMATS@").text = FORMATS["trees"]
    form = SubElement(root, "xml", name="settings")
    sections = {
        topic: SubElement(form, "section", name=topic, title=title, expanded="true")
        for topic, title in SECTIONS.items()
    }
    lines = [""]
    for key, setting in DECLARED.items():
        _add_parameter(sections[setting.topic], key, setting)
        lines += _command_lines(key, setting)
    ElementTree.indent(root, "    ")
    token = '    <token name="@SETTINGS@"><![CDATA[' + "\n".join(lines) + "\n]]></token>\n"
    text = ElementTree.tostring(root, encoding="unicode").replace("</macros>", f"{token}</macros>")
    return f"<!-- {notice} -->\n{text}\n"


def _add_parameter(section: Element, key: str, setting: Setting) -> None:
    kind, default = setting.kind, Settings._field_defaults[key]
    label, meaning = key.replace("_", " ").capitalize(), setting.help.replace("`", "")
    parameter = SubElement(section, "param", argument=option(key))
    if kind.choices:
        parameter.set("type", "select")
        for choice in kind.choices:
            entry = SubElement(parameter, "option", value=choice)
            entry.text = choice
            if choice == default:
                entry.set("selected", "true")
    elif kind is kinds.FLAG:
        parameter.attrib.update(type="boolean", truevalue="true", falsevalue="", checked="false")
    elif kind.file_of:
        listed = ",".join(FORMATS[content] for content in kind.file_of.split(" or "))
        formats = ",".join(dict.fromkeys(listed.split(",")))
        parameter.attrib.update(type="data", format=formats, optional="true")
    else:
        parameter.attrib.update(type="text", optional="true")
        SubElement(parameter, "sanitizer", sanitize="false")
    parameter.attrib.update(label=label, help=f"{meaning[0].upper()}{meaning[1:]}.")


def _command_lines(key: str, setting: Setting) -> list[str]:
    """Cheetah that adds the setting, if it is given, to the wrapper's list `words`."""
    value = f"${setting.topic}.{key}"
    if setting.kind is kinds.FLAG:
        body = [f"    #silent $words.append('{option(key)}')"]
    elif setting.kind.file_of:
        body = [
            f"    ln -s ${{quote(str({value}))}} {key} &&",
            f"    #silent $words.append('{option(key)}={key}')",
        ]
    else:
        body = [f"    #silent $words.append(quote('{option(key)}=' + str({value})))"]
    return [f"#if {value}", *body, "#end if"]
