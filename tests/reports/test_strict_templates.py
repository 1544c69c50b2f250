import pytest
from django.template import engines


def rendered(text):
    return engines["django"].from_string(text).render({"result": {"k": 1}})


@pytest.mark.parametrize(
    "text", ["{{ result.kk }}", "{{ result.kk|sci }}", "{% with k=result.kk %}{% endwith %}"]
)
def test_a_missing_variable_fails_the_test_that_renders_it(text):
    with pytest.raises(pytest.fail.Exception, match=r"has no variable result\.kk"):
        rendered(text)


def test_a_variable_may_be_absent_where_the_template_says_so():
    assert rendered("{{ result.k20|default:'none' }}{% if result.k20 %}!{% endif %}") == "none"
