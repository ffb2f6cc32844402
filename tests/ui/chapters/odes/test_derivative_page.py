def test_dragging_h_into_round_off(user):
    user.open("derivative")
    user.drag(user.page.errors, "h", (1e-13, 1e-3))
    assert user.verdict.warnings == ("inaccurate",)
