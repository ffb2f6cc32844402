def test_dragging_x_into_cancellation(user):
    user.open("roundoff")
    user.drag(user.page.plot, "x", (1e10, 1e-3))
    assert user.page.run.result()["value"] == 0
    assert user.cell(user.page.playback.last, 0).endswith("◀")
    assert len(user.page.run.errors["rewritten"]) > 100
