import pytest

WELLS = {"wells.csv": "well_id,status,group\nA,prospect,North\nB,prospect,South\n"}


def read(projects, content, name="b.csv", **settings):
    return projects.inputs(WELLS | {f"basis/{name}": content}, **settings)


def january(inputs):
    rows = inputs.basis[inputs.basis.month == 660]
    return dict(zip(rows.group.fillna("every"), rows.basis_usd_per_mmbtu.round(4), strict=True))


@pytest.mark.parametrize(
    "content",
    [
        "month,basis_usd_per_mmbtu\n2025-01,-0.8\n",
        "Date,Henry Hub,Dominion South\n2025-01-02,3,($0.70)\n2025-01-03,3,($0.90)\n",
        "Year,Discount ($/MMBtu)\n2025,0.8\n",
        "Year,Differential ($/Mcf)\n2023,-0.1\nThereafter,-0.8288\n",
        "hub,month,basis\nTETCO M2,2025-01,-0.8\n",
        "issued,month,basis\n2024-01,2025-01,-0.1\n2024-11,2025-01,-0.8\n2025-01,2025-01,-2\n",
    ],
)
def test_one_basis_for_every_well(projects, content):
    inputs = read(projects, content)
    assert (january(inputs), inputs.warnings["Your files"]) == ({"every": -0.8}, [])


@pytest.mark.parametrize(
    "content",
    [
        "month,basis_usd_per_mmbtu,group\n2025-01,-0.8,north\n2025-01,0.1,SOUTH\n",
        "month,North basis ($/MMBtu),South basis ($/MMBtu)\n2025-01,-0.8,0.1\n",
        "Area,Jan-25,Feb-25\nNorth,-0.8,0\nSouth,0.1,0\n",
        "group,Jan-25,Feb-25\nNorth,-0.8,0\nSouth,0.1,0\n",
        "Region,Quarter,Basis\nNorth,2025 Q1,-0.8\nSouth,2025 Q1,0.1\n",
    ],
)
def test_a_basis_for_each_group(projects, content):
    assert january(read(projects, content)) == {"North": -0.8, "South": 0.1}


def test_a_blank_group_is_every_other_well_and_a_file_may_be_named_for_a_group(projects):
    assert january(read(projects, "month,group,basis\n2025-01,,-1\n2025-01,North,-2\n")) == {"every": -1, "North": -2}
    assert january(read(projects, "month,basis\n2025-01,-1\n", name="south_basis.csv")) == {"South": -1}


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("month,group,basis\n2025-01,Nrth,-1\n", 'No well is in the group "Nrth"'),
        ("month,basis\n2025-01,2.6\n", "the local price"),
        ("month,basis\n2025-01,-80\n", "in cents"),
        ("month,basis,Oil diff ($/bbl)\n2025-01,-1,-5\n", "The basis of oil is not read"),
    ],
)
def test_a_doubtful_basis_is_a_warning(projects, content, said):
    (warning,) = read(projects, content).warnings["Your files"]
    assert said in warning


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("month,basis\n2025-01,-1\n2025-01,-2\n", "two different"),
        ("month,basis\n2025-01,85%\n", "not a number"),
        ("month,WTI Midland basis\n2025-01,1\n", "oil_differential_usd_per_bbl"),
    ],
)
def test_an_unclear_basis_is_refused(projects, content, cause):
    assert cause in projects.refusal(WELLS | {"basis/b.csv": content})
