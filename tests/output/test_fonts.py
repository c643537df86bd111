from lecalc.output.page import fonts


def test_the_font_has_every_character_that_is_taken_for_granted():
    assert fonts.USUAL_CHARACTERS - fonts.drawable() == set()


def test_only_what_the_font_lacks_is_named():
    assert fonts.lacking_characters("£5 – Łukasz\u200b 李") == ["李"]
