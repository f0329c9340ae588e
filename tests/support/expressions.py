"""Class expressions as arguments, those too for which there is no constructor."""


def class_argument(db, functional_syntax):
    with db.transaction(force_rollback=True):
        db.execute("SET LOCAL search_path = ontomind_private")
        query = "SELECT expression_text(read_axiom(open_kb(NULL), %s) -> 1)"
        return db.execute(query, [f"SubClassOf({functional_syntax} owl:Thing)"]).fetchone()[0]
