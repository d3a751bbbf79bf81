"""The review page, used in a browser as a reviewer would use it."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

NOTES = r"""
# Problem 1

$$b = 12\,\text{in}$$

$$A = 2 b = 2 \times 12\,\text{in} = 24\,\text{in}$$

$$P = 3 A = 3 \times 24\,\text{in} = 27\,\text{in}$$

$$Q = 4 \times 5 = 20$$
"""


@pytest.fixture(scope="module")
def browser(need):
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=need("chromium"))
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser):
    """A page with storage of its own, which must raise no error and ask the network for nothing."""
    context = browser.new_context(offline=True)
    page, complaints = context.new_page(), []
    page.on("pageerror", lambda error: complaints.append(error))
    page.on("console", lambda message: complaints.append(message.text))
    page.on("request", lambda request: request.url.startswith("http") and complaints.append(request.url))
    yield page
    context.close()
    assert complaints == []


@pytest.fixture
def review(page, write, run):
    def opened(text, name="sheet.py", *options):
        run("audit", write(text, name), "-o", "review.html", *options)
        page.goto(Path("review.html").resolve().as_uri())
        return page

    return opened


def line(page, number):
    return page.locator("article").filter(has=page.get_by_label(f"Tick line {number}", exact=True))


def numbers(page, selector="article:visible"):
    return [int(text.rpartition(":")[2]) for text in page.locator(f"{selector} .place").all_text_contents()]


def comment(page, number, words):
    line(page, number).get_by_role("button", name="Comment").click()
    page.keyboard.type(words)


def downloaded(page, button):
    with page.expect_download() as waiting:
        page.get_by_role("button", name=button).click()
    return Path(waiting.value.path()).read_text(encoding="utf-8")


def test_a_step_has_its_maths_verdict_value_and_source(review, beam):
    step = line(review(beam), 7)
    expect(step.locator(".badge")).to_have_text("ok")
    expect(step).to_contain_text("1.04166666667 ksi")
    expect(step).to_contain_text("sigma = (M / S).to(ksi)")
    expect(step.locator("mfrac").first).to_be_visible()


def test_choosing_a_symbol_shows_its_definition_and_all_that_depends_on_it(review, beam):
    page = review(beam)
    line(page, 7).get_by_label("Follow M").click()
    assert numbers(page, "[data-relation=home]") == [5]
    assert numbers(page, "[data-relation=after]") == [7, 9, 10]
    expect(page.locator("#trace")).to_contain_text(
        "defined at sheet.py:5 3 lines depend on it, with the answer σ"
    )
    page.get_by_label("Only these lines").check()
    assert numbers(page) == [3, 3, 5, 7, 9, 10]
    page.get_by_role("button", name="Close").click()
    assert len(numbers(page)) == 11


def test_a_symbol_in_a_documents_maths_can_be_chosen(review):
    page = review(NOTES, "notes.md")
    line(page, 5).locator(".maths mi", has_text="b").click()
    assert numbers(page, "[data-relation=home]") == [3]
    assert numbers(page, "[data-relation=after]") == [5, 7]


def test_filters_and_search(review):
    page = review(NOTES, "notes.md")
    page.get_by_role("button", name="Findings 1").click()
    assert numbers(page) == [7]
    expect(line(page, 7)).to_contain_text("gives 72")
    page.get_by_role("searchbox").fill("Q =")
    expect(page.get_by_text("There are no lines to show.")).to_be_visible()
    page.get_by_role("button", name="All").click()
    assert numbers(page) == [9]


def test_a_remark_is_shown_on_the_line_that_it_concerns(review, beam):
    page = review(beam + '    expect(S, "1200 in^3")\n')
    page.get_by_role("button", name="Findings 1").click()
    expect(line(page, 6)).to_contain_text("but 1200 in^3 is expected")


def test_changes_and_variants_are_on_the_page(review, beam, write, run):
    run("build", write(beam), "--format", "json")
    page = review(beam.replace("/ 8", "/ 10"), "sheet.py", "--since", "build", "--variants", 20)
    expect(page.get_by_text("0.2083 ksi to 1.875 ksi")).to_be_visible()
    page.get_by_role("button", name="Changed 3").click()
    assert numbers(page) == [5, 7, 10]


def test_notes_survive_a_reload_and_are_exported(review, beam):
    page = review(beam)
    line(page, 5).get_by_role("checkbox").check()
    comment(page, 6, "Elastic, or plastic?")
    page.reload()
    assert numbers(page, ".ticked") == [5]
    expect(line(page, 6).get_by_role("textbox")).to_have_value("Elastic, or plastic?")
    exported = downloaded(page, "Export")
    assert "- [x] sheet.py:5 " in exported
    assert "> Elastic, or plastic?" in exported.partition("- [ ] sheet.py:6 ")[2]


def test_after_an_edit_ticks_stay_only_on_what_is_unchanged_and_no_comment_is_lost(review, beam):
    page = review(beam)
    page.get_by_role("button", name="Tick the sound lines").click()
    comment(page, 5, "Is it continuous?")
    comment(page, 8, "Not needed.")
    review(
        "# A new first line.\n"
        + beam.lstrip().replace("/ 8", "/ 10").replace("A = b * h", "pass").replace(", A)", ")")
    )
    assert numbers(page, ".ticked") == [4, 4, 4, 4, 7]
    expect(line(page, 6).get_by_role("textbox")).to_have_value("Is it continuous?")
    expect(line(page, 6)).to_contain_text("Edited since you reviewed it")
    expect(page.locator("#orphans")).to_contain_text("Not needed.")
    assert "> Not needed." in downloaded(page, "Export")


def test_saved_notes_load_on_a_copy_elsewhere_and_other_files_do_not_share_them(review, beam):
    page = review(beam)
    comment(page, 5, "Mine.")
    saved = downloaded(page, "Save as JSON")
    assert [note["comment"] for note in json.loads(saved)["notes"]] == ["Mine."]
    review(beam, "copy/sheet.py")
    expect(page.get_by_role("textbox")).to_have_count(0)
    comment(page, 5, "Yours.")
    for content, notice in (("[]", "is not a file of notes"), (saved, "Loaded 1 of 1 note.")):
        Path("notes.json").write_text(content, encoding="utf-8")
        page.locator("#file").set_input_files(Path("notes.json").resolve())
        expect(page.get_by_role("status")).to_contain_text(notice)
    expect(line(page, 5).get_by_role("textbox")).to_have_value("Yours.\nMine.")


def test_a_browser_that_keeps_nothing_is_warned_of(page, review, beam):
    page.add_init_script("Storage.prototype.setItem = () => { throw new Error('full'); }")
    comment(review(beam), 5, "Still here.")
    expect(page.get_by_role("status")).to_contain_text("will not keep your notes")
    assert "Still here." in downloaded(page, "Export")


def test_a_review_needs_only_the_keyboard(review):
    page = review(NOTES, "notes.md")
    page.keyboard.type("nxcjust swapped")
    page.keyboard.press("Escape")
    page.keyboard.type("kxs")
    assert numbers(page, ".ticked") == [5, 7]
    expect(line(page, 7).get_by_role("textbox")).to_have_value("just swapped")
    assert numbers(page, "[data-relation=after]") == [7]
    page.keyboard.press("Escape")
    expect(page.locator("#trace")).to_be_hidden()


def test_nothing_runs_off_a_phones_screen(page, review, beam):
    page.set_viewport_size({"width": 360, "height": 3000})
    review(beam.replace("A = b * h", f"A = ({' + '.join(['b * h'] * 12)}) / 12"))
    edges = page.locator("article math").evaluate_all(
        "all => all.map(each => each.getBoundingClientRect().right)"
    )
    assert 200 < max(edges) <= 360
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_text_stays_text(review, beam):
    markup = "</script><b id=bold>&amp;"
    page = review(beam.replace("Beam", markup).replace("# 5", f"# {markup}"))
    comment(page, 5, markup)
    page.reload()
    expect(page.get_by_role("heading", name=markup)).to_be_visible()
    expect(line(page, 5).locator("code")).to_contain_text(markup)
    expect(line(page, 5).get_by_role("textbox")).to_have_value(markup)
    expect(page.locator("#bold")).to_have_count(0)


def test_the_header_counts_what_the_buttons_count(review):
    page = review(NOTES + "\n$$P(Z < 1.96) = 0.975$$\n", "notes.md")
    summary = "4 equations: 2 ok, 1 wrong, 0 doubtful, 1 unchecked; 1 given. Lines on this page: 5."
    expect(page.locator(".summary")).to_have_text(summary)
    for name, count in (("all", "5"), ("findings", "1"), ("unchecked", "1")):
        expect(page.locator(f"[data-filter={name}] .count")).to_have_text(count)
