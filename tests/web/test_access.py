"""Every route, opened by a stranger and by each role. A route with no rule here fails."""

import io

import pytest
from django.db import transaction
from django.urls import URLResolver, get_resolver, reverse

from permeability_app.models import Instrument, Job, Lab, ReportedResult, TestRequest, TestRun
from permeability_app.workflow.accounts import issue_link, issue_token
from permeability_app.workflow.attachments import attach
from permeability_app.workflow.scheduling import add_requests

STAFF = {"technician", "supervisor", "admin"}
OWNERS = STAFF | {"client"}
SIGNED_IN = OWNERS | {"other_client"}
ANYONE = SIGNED_IN | {"stranger"}
SUPERVISING = {"supervisor", "admin"}
SIGNERS = {"supervisor"}
ADMIN = {"admin"}


def record_rules(name, listed, shown, edited):
    changes = {
        f"{name}_{verb}": (edited, name) for verb in ("edit", "delete", "history", "reissue")
    }
    return {
        f"{name}_list": (listed, None),
        f"{name}_new": (edited, None),
        name: (shown, name),
        **changes,
    }


def api_rules(name, listed, shown, edited):
    return {
        f"api-{name}-list": (listed, None),
        f"api-{name}-detail": (shown, name),
        f"api-{name}-history": (edited, name),
        f"api-{name}-reissue": (edited, name),
    }


API_STEPS = """submit recall discard restore withdraw reword send-back amend repeat recompile
    attach draft offers workbook history solve cancel-solving reviewed move approve"""


def for_each(names, allowed, record):
    return dict.fromkeys(names.split(), (allowed, record))


# Route name: who gets in, and the record that is put in its address.
RULES = {
    **for_each(
        "health language sign_in sign_out lab_logo api-schema sign_in_code verify", ANYONE, None
    ),
    "verify_code": (ANYONE, "code"),
    "lab_certificate": (ANYONE, "key"),
    **for_each("lab_history lab_reissue", ADMIN, "lab"),
    "attachment": (OWNERS, "attachment"),
    "attachment_remove": (STAFF, "attachment"),
    "user_security": (ADMIN, "user"),
    **for_each("run_amend run_withdraw run_reviewed", STAFF, "signed"),
    **for_each("run_attach run_reword", STAFF, "draft"),
    "welcome": (ANYONE, "link"),
    **for_each(
        "home session account account_codes account_tokens run_list api-run-list", SIGNED_IN, None
    ),
    **for_each("lab lab_seal log status", ADMIN, None),
    **record_rules("client", STAFF, STAFF, STAFF),
    **record_rules("project", SIGNED_IN, OWNERS, STAFF),
    **record_rules("borehole", STAFF, STAFF, STAFF),
    **record_rules("sample", STAFF, STAFF, STAFF),
    **record_rules("user", ADMIN, ADMIN, ADMIN),
    **record_rules("instrument", STAFF, STAFF, STAFF),
    **for_each("borehole_log borehole_log_pdf", OWNERS, "borehole"),
    "borehole_compile": (STAFF, "borehole"),
    "user_link": (ADMIN, "user"),
    **for_each("run_new keep_layout", STAFF, None),
    **for_each("run_to_review signing signing_next", SIGNERS, None),
    **for_each("run run_pictures api-run-detail api-run-report", OWNERS, "signed"),
    "api_docs": (ANYONE, None),
    "project_results": (OWNERS, "project"),
    **for_each("project_import project_compile", STAFF, "project"),
    **for_each("run_table run_workbook run_offers run_solve", STAFF, "draft"),
    "import_template": (STAFF, "table"),
    **for_each("blank_workbook blank_form", STAFF, "kind"),
    "run_form": (STAFF, "draft"),
    "sample_compile": (STAFF, "sample"),
    **for_each("reportedresult reportedresult_delete", STAFF, "reported"),
    **for_each("job_list api-job-list api-report-list", SIGNED_IN, None),
    **for_each("job job_file api-job-detail api-job-file", {"client", "admin"}, "job"),
    **api_rules("client", STAFF, STAFF, STAFF),
    **api_rules("project", SIGNED_IN, OWNERS, STAFF),
    **api_rules("borehole", STAFF, STAFF, STAFF),
    **api_rules("sample", STAFF, STAFF, STAFF),
    **api_rules("instrument", STAFF, STAFF, STAFF),
    **api_rules("user", ADMIN, ADMIN, ADMIN),
    "api-user-link": (ADMIN, "user"),
    **for_each("api-lab api-log-list", ADMIN, None),
    "api-borehole-log": (OWNERS, "borehole"),
    **for_each("api-project-results api-project-exports", OWNERS, "project"),
    **for_each("api-project-imports api-project-preview", STAFF, "project"),
    "api-reportedresult-detail": (STAFF, "reported"),
    **for_each("api-report-detail api-report-pdf", OWNERS, "report"),
    "api-attachment-detail": (OWNERS, "attachment"),
    **for_each("api-reportedresult-list api-run-compile", STAFF, None),
    **for_each("api-sheet-reduce api-sheet-table api-sheet-workbook", STAFF, None),
    **{f"api-run-{step}": (STAFF, "draft") for step in API_STEPS.split()},
    "report_pdf": (OWNERS, "report"),
    **for_each("run_save run_preview run_charts run_compare run_copy", STAFF, "draft"),
    **for_each(
        "run_compile run_history run_repeat run_discard run_restore run_submit", STAFF, "draft"
    ),
    **for_each("run_recall run_return run_sign run_draft_pdf api-run-sign", STAFF, "submitted"),
    **for_each("first_steps api-lab-reissue", ADMIN, None),
    **for_each("account_k_unit api-testrequest-list", SIGNED_IN, None),
    **for_each("board api-board", SUPERVISING, None),
    **for_each(
        "project_tests project_analyses project_boreholes project_details", OWNERS, "project"
    ),
    "api-project-progress": (OWNERS, "project"),
    **for_each(
        "project_request project_labels api-project-labels api-project-releases", STAFF, "project"
    ),
    "project_release": (SUPERVISING, "project"),
    "borehole_request": (STAFF, "borehole"),
    "sample_unsuitable": (STAFF, "sample"),
    **for_each("testrequest_list testrequest_forms api-run-sign-many", STAFF, None),
    "testrequest": (STAFF, "request"),
    "api-testrequest-detail": (OWNERS, "request"),
    **{
        f"testrequest_{step}": (STAFF, "request")
        for step in ("start", "cancel", "reopen", "use", "history", "form")
    },
    **{
        f"api-testrequest-{step}": (STAFF, "request")
        for step in ("start", "cancel", "reopen", "use-test", "history")
    },
    **for_each("run_move run_submit_next", STAFF, "draft"),
    "run_approve": (SIGNERS, "submitted"),
}


def route_names(resolver=None):
    for each in (resolver or get_resolver()).url_patterns:
        yield from route_names(each) if isinstance(each, URLResolver) else [each.name]


def test_every_route_has_a_stated_rule():
    assert sorted(route_names()) == sorted(RULES)


@pytest.fixture
def addresses(quick_pdf, make_run, site, people):
    Lab.objects.update(logo=b"picture")
    runs = {status: make_run(status) for status in ("draft", "submitted", "signed")}
    records = {**vars(site), **runs, "report": runs["signed"].report, "user": people.colleague}
    scan = attach(people.technician, runs["draft"], "scan.pdf", io.BytesIO(b"%PDF-"))
    scan.pk, scan.run = None, runs["signed"]
    scan.save()
    records |= {"attachment": scan, "key": records["report"].seal_key, "lab": Lab.current()}
    records["request"] = TestRequest(sample=site.sample, kind="falling_head")
    add_requests(people.supervisor, [records["request"]])
    records["instrument"] = Instrument.objects.create(type="rig", name="Rig")
    records["reported"] = ReportedResult.objects.create(borehole=site.borehole, family="field")
    done = {"state": "done", "file_name": "P-1.csv", "arguments": {"project": site.project.pk}}
    records["job"] = Job.objects.create(kind="export", owner=people.client, **done)
    return {name: record.pk for name, record in records.items()} | {
        "table": "samples",
        "kind": "lugeon",
        "code": records["report"].code,
        "link": issue_link(None, people.colleague),
    }


def knock(browser, url, user, token):
    """Open with whichever method the route takes, then undo whatever that did."""
    headers = {"Authorization": f"Token {token}"} if token and url.startswith("/api/") else {}
    with transaction.atomic():
        response = browser.get(url, headers=headers)
        if response.status_code == 405:
            body = {"user": user and user.pk}
            response = browser.post(url, body, "application/json", headers=headers)
        transaction.set_rollback(True)
    return response


@pytest.mark.parametrize("role", sorted(ANYONE))
def test_each_role_gets_in_only_where_the_rules_say(role, addresses, people, browser_of):
    user = getattr(people, role, None)
    token = user and issue_token(None, user)
    for name in route_names():
        allowed, record = RULES[name]
        url = reverse(name, args=[addresses[record]] if record else [])
        response = knock(browser_of(role), url, user, token)
        to_sign_in = response.get("Location", "").startswith("/sign-in/?")
        status = 401 if to_sign_in else response.status_code
        if role in allowed:
            assert status in (200, 201, 302, 400, 415), (name, status)
        else:
            is_known = role in STAFF and record != "job"
            assert status == (401 if not user else 403 if is_known else 404), (name, status)


@pytest.mark.parametrize("status", ["draft", "submitted"])
def test_a_client_reaches_nothing_unsigned(status, addresses, people, browser_of):
    token = issue_token(None, people.client)
    for name, (_allowed, record) in RULES.items():
        if record in ("draft", "submitted", "signed"):
            url = reverse(name, args=[addresses[status]])
            assert knock(browser_of("client"), url, people.client, token).status_code == 404, name


def test_a_client_reaches_nothing_of_a_held_report(addresses, people, browser_of):
    TestRun.objects.filter(pk=addresses["signed"]).update(is_held=True)
    token = issue_token(None, people.client)
    for name, (_allowed, record) in RULES.items():
        if record in ("signed", "report", "attachment", "borehole"):
            url = reverse(name, args=[addresses[record]])
            assert knock(browser_of("client"), url, people.client, token).status_code == 404, name


@pytest.mark.parametrize(
    "url", ["/", "/tests/", "/tests/?status=draft&q=bh", "/tests/?status=discarded", "/projects/"]
)
def test_lists_show_clients_only_their_own_signed_results(url, addresses, browser_of):
    own = browser_of("client").get(url).text
    assert f"/tests/{addresses['draft']}/" not in own
    assert f"/tests/{addresses['submitted']}/" not in own
    assert ("P-1" in own) == ("status=" not in url)
    assert "P-1" not in browser_of("other_client").get(url).text


def test_a_deactivated_person_is_out_at_once(people, browser_of):
    browser, token = browser_of("technician"), issue_token(None, people.technician)
    people.technician.is_active = False
    people.technician.save()
    assert browser.get("/").status_code == 302
    assert (
        browser.get("/api/v1/runs/", headers={"Authorization": f"Token {token}"}).status_code == 401
    )
