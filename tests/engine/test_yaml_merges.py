import pytest

from engine.problems import Refusal
from engine.yaml_source import YamlSource

TEXT = """\
one: &one {a: 1, b: 1}
two: &two {b: 2, c: 2}
both:
  <<: [*one, *two]
  a: own
  "<<": text
"""


def test_a_mapping_keeps_its_own_keys_and_then_takes_the_first_that_it_merges():
    source = YamlSource("x.yaml", TEXT)
    assert source.data["both"] == {"a": "own", "b": "1", "c": "2", "<<": "text"}
    assert [source.place(("both", key)).line for key in "abc"] == [5, 1, 2]


@pytest.mark.parametrize(("text", "cause"), [("a: {<<: 5}", "takes a mapping"), ("a: &a {<<: *a}", "unfolds")])
def test_a_merge_of_what_is_no_mapping_or_of_itself_is_refused(text, cause):
    with pytest.raises(Refusal, match=cause):
        YamlSource("x.yaml", text)
