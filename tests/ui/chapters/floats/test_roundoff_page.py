def test_dragging_x_into_cancellation(user):
    user.open("roundoff")
    user.drag(user.page.plot, "x", (1e10, 1e-3))
    assert user.page.run.result()["value"] == 0
    assert user.cell(user.page.playback.last, 0).endswith("◀")
    assert len(user.page.run.errors["rewritten"]) > 100


def test_true_values_that_come_late_reach_the_table(user):
    user.open("roundoff", "Three digits")
    user.type("formula", "1 - tanh(1000/(1 + 1e9(x - 4)^2))")
    assert any(user.cell(k, 0).endswith("◀") for k in range(len(user.page.run.steps)))
    assert "settled at" in user.page.caption.text()
