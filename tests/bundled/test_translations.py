import ast
import re
from string import Formatter

from lotwise.bundled.translations import use_language
from lotwise.core.text import _, ngettext
from tests.messages import SOURCE, calls, catalogue, template

# Calls whose texts end up in front of the user.
SHOWN = re.compile(
    r"set(Text|WindowTitle|ToolTip|AccessibleName)|add(Action|Menu|Tab|Row|Button)|Q(Label|\w*Button|CheckBox)|Text|say|tell|ask|introduce|Field|Section|Either|Form|Column|Axis|Series|Figure|Table|Plot|at|Problem|\w+Error"
)


def placeholders(text):
    return {name for _text, name, _spec, _conversion in Formatter().parse(text) if name} | set(re.findall(r"%\d", text))


def test_every_text_is_translated_with_its_placeholders():
    translations = catalogue("id")
    use_language("id")
    faults = []
    for message in template():
        if message.id:
            known, plural = translations.get(message.id), not isinstance(message.id, str)
            said = ngettext(*message.id, 2) if plural else _(message.id)
            written = (known.string[0] if plural else known.string) if known else None
            if said != written or placeholders(said) != placeholders(message.id[1] if plural else message.id):
                faults.append(message.id)
    assert faults == []


def test_the_catalogue_holds_nothing_unused():
    used = template()
    assert [message.id for message in catalogue("id") if message.id and message.id not in used] == []


def test_no_sentence_goes_to_the_user_unmarked():
    unmarked = []
    for path in SOURCE.rglob("*.py"):
        if "cli" in path.relative_to(SOURCE).parts or path.stem == "self_test":
            continue
        for name, call in calls(path):
            if SHOWN.fullmatch(name):
                texts = [each.value for each in call.args if isinstance(each, ast.Constant)]
                unmarked += [(path.name, text) for text in texts if text and re.match(r"&?[A-Z][a-z]+", str(text))]
    assert unmarked == []
