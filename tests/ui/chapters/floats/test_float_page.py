def test_clicking_a_bit_and_walking_to_a_neighbour(user):
    user.open("float", "1 in hex")
    page = user.page
    user.click(page.strip, page.strip.boxes[0].center().toPoint())
    assert user.inputs["value"] == "0xbf800000"
    user.click(page.next)
    assert page.run.problem.bits.value == -1 + 2**-24
    user.click(page.mode.buttons["integers"])
    assert page.integers.isVisible() and "−1082130433" in page.integers.accessibleDescription()


def test_stepping_builds_the_bits(user):
    user.open("float", "1/3")
    user.page.playback.go_to(4)
    assert user.page.strip.found == "0101"
