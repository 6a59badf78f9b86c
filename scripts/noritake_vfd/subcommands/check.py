# SPDX-License-Identifier: GPL-2.0-only
"""The check command: finds what is wrong with a panel, or what makes it faster."""

from ..boot import Board
from ..diagnosis import Setup, advise, advise_attached, caution, examine, report, try_forms
from ..errors import VfdError
from ..files import overlay_parameters, save_report
from ..kernel import Panel, board, choose_panel, circumstances, holder, logged
from ..protocol import habits_of
from ..terminal import Menu
from .interview import Interview

WORKS = "The panel works."


def _check_as_user(panel: Panel, setup: Setup, interview: Interview) -> str:
    try:
        examine(setup, interview)
    except VfdError as verdict:
        if not panel.forms_in_use:
            raise
        raise VfdError(f"{verdict} But first run the check with sudo: the cause may be"
                       f" {' or '.join(sorted(panel.forms_in_use))}.") from None
    tried = sorted(trial.form for trial in setup.habits.trials if trial.form in panel.forms)
    return f"With sudo, the check also tries the faster forms: {', '.join(tried)}." if tried else ""


def _check_every_form(panel: Panel, setup: Setup, interview: Interview) -> str:
    in_use = panel.forms_in_use
    interview.use(())
    examine(setup, interview)
    findings = try_forms(setup, interview, panel.forms)
    overlay = panel.part.lower()
    if setup.is_attached:
        advice = advise_attached(findings, panel.attached_with or ["TTY", overlay])
        until = "it is attached again"
    else:
        advice = advise(findings, overlay, overlay_parameters(overlay, Board.of(board())))
        until = "the next boot. Take it out of config.txt"
    if wrong := [trial.form for trial in findings.failed if trial.form in in_use]:
        interview.forms_afterwards = in_use - set(wrong)
        raise VfdError(f"this module cannot take {' or '.join(wrong)}, which is now off until"
                       f" {until}.\n{advice}")
    return advice


def _hand_over(text: str, path: str) -> None:
    if path != "-":
        try:
            save_report(path, text)
            print(f"A report is in {path}. The project would be glad of it, pass or fail.")
            return
        except VfdError as error:
            print(f"The report cannot be saved ({error}), so here it is.")
    print(f"\n{text}")


def check(panel_name: str | None, report_path: str) -> None:
    """show test patterns, try the faster forms, and name the parameters to keep"""
    panel = choose_panel(panel_name)
    if held := holder(panel):
        raise VfdError(f"no pattern would show: {held}")
    interview = Interview(panel)
    setup = Setup(interview.size, panel.bus, habits_of(panel.part), panel.described,
                  panel.is_attached)
    steps = _check_every_form if panel.may_change_forms else _check_as_user

    def write_report(outcome: str) -> None:
        if interview.answers:
            _hand_over(report(circumstances(panel), interview.answers, outcome, logged(panel)),
                       report_path)

    print(f"Checking the {panel.part} on {panel.name}. Give each pattern a few seconds.")
    try:
        with interview.panel_borrowed():
            advice = steps(panel, setup, interview)
    except VfdError as verdict:
        write_report(f"Verdict: {verdict}")
        raise
    advice = "\n".join(filter(None, [caution(setup), advice]))
    if advice:
        print(advice)
    write_report(f"{WORKS}\n{advice}")
    print(WORKS)


def register(menu: Menu) -> None:
    menu.add("check", check).add_argument(
        "--report", dest="report_path", metavar="FILE", default="vfdctl-check.txt",
        help="where to save the report, or - to print it; vfdctl-check.txt by default")
