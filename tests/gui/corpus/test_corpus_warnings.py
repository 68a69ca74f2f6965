from workbench.gui.widgets.notices import Topic


def test_a_doubtful_column_of_text_is_pointed_out_when_the_corpus_opens(visit, folder):
    (folder / "metadata.csv").write_text("take1|Bob\ntake2|Bob")
    assert "column 2 of metadata.csv" in visit(folder).space.notices.text(Topic.VOICE)
