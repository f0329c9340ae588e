"""The University Ontology Benchmark: its first 15 queries in plain SQL, against PAGOdA's answers."""

import json

import psycopg
import pytest

from ontomind.client.loading import load_paths

pytestmark = pytest.mark.long

NAMED = {
    "university": "http://www.University0.edu",
    "department": "http://www.Department0.University0.edu",
    "course": "http://www.Department0.University0.edu/Course0",
    "professor": "http://www.Department0.University0.edu/FullProfessor0",
}


def member_of_the_department(table):
    return f"SELECT indiv_id FROM {table} JOIN isMemberOf ON domain = indiv_id WHERE range = %(department)s"


QUERIES = {
    1: "SELECT indiv_id FROM UndergraduateStudent JOIN takesCourse ON domain = indiv_id WHERE range = %(course)s",
    2: "SELECT indiv_id FROM Employee",
    3: member_of_the_department("Student"),
    4: f"""SELECT indiv_id FROM Publication JOIN publicationAuthor ON domain = indiv_id
           WHERE range IN ({member_of_the_department("Faculty")})""",
    5: "SELECT indiv_id FROM ResearchGroup JOIN subOrganizationOf ON domain = indiv_id WHERE range = %(university)s",
    6: "SELECT indiv_id FROM Person JOIN hasAlumnus ON range = indiv_id WHERE domain = %(university)s",
    7: "SELECT indiv_id FROM Person JOIN hasSameHomeTownWith ON domain = indiv_id WHERE range = %(professor)s",
    8: "SELECT indiv_id FROM SportsLover JOIN hasMember ON range = indiv_id WHERE domain = %(department)s",
    9: """SELECT x.indiv_id FROM GraduateCourse x
          JOIN isTaughtBy t ON t.domain = x.indiv_id
          JOIN SportsLover y ON y.indiv_id = t.range
          JOIN isMemberOf m ON m.domain = y.indiv_id
          JOIN subOrganizationOf s ON s.domain = m.range WHERE s.range = %(university)s""",
    10: "SELECT domain FROM isFriendOf WHERE range = %(professor)s",
    11: """SELECT x.indiv_id FROM Person x
           JOIN like_2 own ON own.domain = x.indiv_id
           JOIN like_2 theirs ON theirs.range = own.range
           JOIN Chair z ON z.indiv_id = theirs.domain
           JOIN isHeadOf h ON h.domain = z.indiv_id WHERE h.range = %(department)s""",
    12: """SELECT x.indiv_id FROM Student x
           JOIN takesCourse c ON c.domain = x.indiv_id
           JOIN isTaughtBy t ON t.domain = c.range WHERE t.range = %(professor)s""",
    13: member_of_the_department("PeopleWithHobby"),
    14: """SELECT indiv_id FROM Woman JOIN Student USING (indiv_id)
           JOIN isMemberOf m ON m.domain = indiv_id
           JOIN subOrganizationOf s ON s.domain = m.range WHERE s.range = %(university)s""",
    15: member_of_the_department("PeopleWithManyHobbies"),
}


def test_the_queries(db: psycopg.Connection, shared_data):
    folder = shared_data / "uobm"
    load_paths(db, [folder / "univ-bench-dl.owl", folder / "uobm1.nt.xz"], None)
    ids = {key: db.execute("SELECT id_of(%s)", [iri]).fetchone()[0] for key, iri in NAMED.items()}
    reference = {
        query["queryID"]: query["answers"] for query in json.loads((folder / "queries-and-answers.json").read_text())
    }
    wrong = {}
    for number, query in QUERIES.items():
        rows = db.execute(f"SELECT '<' || iri || '>' FROM a_resource WHERE resource_id IN ({query})", ids)
        found, expected = {iri for (iri,) in rows}, set(reference[number])
        if found != expected:
            wrong[number] = f"{len(expected - found)} missing, {len(found - expected)} too many"
    assert wrong == {}
