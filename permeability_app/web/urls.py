from django.urls import URLPattern

from ..models import Lab, TestRun
from .rules import FORM, POST, Rule, route
from .views import (
    accounts,
    attachments,
    boreholes,
    entry,
    history,
    lab,
    lists,
    pdfs,
    records,
    review,
    runs,
    security,
    verification,
)

ALWAYS, ANYONE, SIGNED_IN = Rule.ALWAYS, Rule.ANYONE, Rule.SIGNED_IN
STAFF, ADMIN = Rule.STAFF, Rule.ADMIN


def record_routes(prefix: str, pages: records.Pages, read: Rule, write: Rule) -> list[URLPattern]:
    name, one = pages.name, f"{prefix}/<int:pk>"
    return [
        route(f"{prefix}/", records.index, f"{name}_list", read, pages=pages),
        route(f"{prefix}/new/", records.create, f"{name}_new", write, FORM, pages=pages),
        route(f"{one}/", records.detail, name, read, pages=pages),
        route(f"{one}/edit/", records.edit, f"{name}_edit", write, FORM, pages=pages),
        route(f"{one}/delete/", records.delete, f"{name}_delete", write, POST, pages=pages),
        route(f"{one}/history/", history.of_record, f"{name}_history", write, model=pages.model),
    ]


urlpatterns = [
    route("", lists.home, "home", SIGNED_IN),
    route("healthz", lab.health, "health", ALWAYS),
    route("language/", accounts.language, "language", ALWAYS, POST),
    route("welcome/<slug:secret>/", accounts.welcome, "welcome", ALWAYS, FORM),
    route("sign-in/", accounts.sign_in, "sign_in", ANYONE, FORM),
    route("sign-in/code/", security.ask_code, "sign_in_code", ANYONE, FORM),
    route("verify/", verification.ask, "verify", ANYONE),
    route("verify/<slug:code>/", verification.answer, "verify_code", ANYONE, FORM),
    route("sign-out/", accounts.sign_out, "sign_out", ANYONE, POST),
    route("session/", accounts.session, "session", SIGNED_IN),
    route("account/", accounts.account, "account", SIGNED_IN, FORM),
    route("account/codes/", security.codes, "account_codes", SIGNED_IN, FORM),
    route("account/tokens/", security.tokens, "account_tokens", SIGNED_IN, FORM),
    route("lab/seal/", lab.seal, "lab_seal", ADMIN, FORM),
    route("lab/seal/<int:pk>.pem", lab.certificate, "lab_certificate", ANYONE),
    route("lab/<int:pk>/history/", history.of_record, "lab_history", ADMIN, model=Lab),
    route("lab/", lab.lab_settings, "lab", ADMIN, FORM),
    route("lab/logo.png", lab.logo, "lab_logo", ANYONE),
    route("log/", history.log, "log", ADMIN),
    *record_routes("clients", records.CLIENTS, STAFF, STAFF),
    *record_routes("projects", records.PROJECTS, SIGNED_IN, STAFF),
    *record_routes("boreholes", records.BOREHOLES, STAFF, STAFF),
    route("boreholes/<int:pk>/log/", boreholes.log, "borehole_log", SIGNED_IN),
    route("boreholes/<int:pk>/log.pdf", boreholes.log_pdf, "borehole_log_pdf", SIGNED_IN),
    route("boreholes/<int:pk>/compile/", boreholes.compile_new, "borehole_compile", STAFF, FORM),
    *record_routes("instruments", records.INSTRUMENTS, STAFF, STAFF),
    *record_routes("samples", records.SAMPLES, STAFF, STAFF),
    *record_routes("people", records.PEOPLE, ADMIN, ADMIN),
    route("people/<int:pk>/link/", lab.link, "user_link", ADMIN, POST),
    route("people/<int:pk>/security/", security.of_person, "user_security", ADMIN, POST),
    route("tests/", lists.runs, "run_list", SIGNED_IN),
    route("tests/new/", runs.new, "run_new", STAFF, FORM),
    route("tests/<int:pk>/", runs.show, "run", SIGNED_IN),
    route("tests/<int:pk>/history/", history.of_record, "run_history", STAFF, model=TestRun),
    route("tests/<int:pk>/save/", entry.save, "run_save", STAFF, POST),
    route("tests/<int:pk>/preview/", entry.preview, "run_preview", STAFF, POST),
    route("tests/<int:pk>/charts/", entry.charts, "run_charts", STAFF, POST),
    route("tests/<int:pk>/compare/", entry.compare, "run_compare", STAFF, POST),
    route("tests/<int:pk>/copy/", entry.copy, "run_copy", STAFF, POST),
    route("tests/<int:pk>/compile/", boreholes.compile_again, "run_compile", STAFF, FORM),
    route("tests/<int:pk>/repeat/", runs.repeat, "run_repeat", STAFF, POST),
    route("tests/<int:pk>/discard/", runs.discard, "run_discard", STAFF, POST),
    route("tests/<int:pk>/restore/", runs.restore, "run_restore", STAFF, POST),
    route("tests/<int:pk>/submit/", runs.submit, "run_submit", STAFF, POST),
    route("tests/<int:pk>/recall/", runs.recall, "run_recall", STAFF, POST),
    route("tests/<int:pk>/return/", review.send_back, "run_return", STAFF, POST),
    route("tests/<int:pk>/sign/", review.sign, "run_sign", STAFF, POST),
    route("tests/<int:pk>/amend/", review.amend, "run_amend", STAFF, POST),
    route("tests/<int:pk>/reword/", review.reword, "run_reword", STAFF, POST),
    route("tests/<int:pk>/withdraw/", review.withdraw, "run_withdraw", STAFF, POST),
    route("tests/<int:pk>/attach/", attachments.add, "run_attach", STAFF, POST),
    route("attachments/<int:pk>/", attachments.download, "attachment", SIGNED_IN),
    route("attachments/<int:pk>/remove/", attachments.remove, "attachment_remove", STAFF, POST),
    route("tests/<int:pk>/draft.pdf", pdfs.draft, "run_draft_pdf", STAFF),
    route("tests/<int:pk>/pages/", pdfs.pictures, "run_pictures", SIGNED_IN),
    route("reports/<int:pk>.pdf", pdfs.signed, "report_pdf", SIGNED_IN),
]
