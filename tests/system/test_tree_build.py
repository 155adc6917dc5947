"""wraith-fc builds what a tree's own make would."""

import pytest
from harness import BAD_INPUT, WRAITH_FC, execute

SETTINGS = "NX = 8\nNY = 8\nNZ = 8\nSOLVER = HD\nPRECISION = DOUBLE\n"
MAKEFILE = """
include Makefile.in
all: edit
\tcd pseudo && $(MAKE) FC='$(FC)'
\t$(CPP) -D$(SOLVER)_SOL -DANSWER_=42 main3D.fpp \\
\t  -o main.f90
\t$(FC) -c main.f90 fftp-3/fftp3D.f90
\t$(FC) *.o pseudo/*.o -lfftw3 -lm -o ../bin/$(SOLVER)
edit:
\ttouch edited
tally:
\t$(FC) -c analysis/tally3D.f90
\t$(FC) tally3D.o -o ../bin/tally
"""
MAIN = """
program main
  use grid
  use extra
  implicit none
  integer :: first, last

  call range(1, nx, 2, 1, first, last)
  call laplak3()
#ifdef HD_SOL
  print *, 'found', ANSWER_, first, bonus
#endif
end program
"""
FILES = {
    "Makefile.in": SETTINGS,
    "Makefile": MAKEFILE,
    "main3D.fpp": MAIN,
    "fftp-3/fftp3D.f90": "not Fortran",
    "pseudo/Makefile": "all:\n\t$(FC) -c pseudospec3D_hd.f90 extra.f90\n",
    "pseudo/extra.f90": "module extra\ninteger :: bonus = 7\nend module\n",
    "pseudo/pseudospec3D_hd.f90": "subroutine laplak3\nprint *, 'my own'\nend subroutine\n",
    "analysis/tally3D.f90": "use grid\nprint *, 'tally', nx*ny*nz\nend\n",
}


@pytest.fixture
def tree(tmp_path):
    for name, text in FILES.items():
        path = tmp_path / "src" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    return tmp_path / "src"


def build(tree, *words, **options):
    return execute([WRAITH_FC, "--makefile", "Makefile.in", "-O0", *words], tree, **options)


def test_it_follows_make_and_says_whose_operators_it_took(tree):
    before = sorted(tree.rglob("*"))
    printed = build(tree)
    assert "Yours, since you changed it: pseudospec3D_hd.f90" in printed
    assert "fftp3D.f90 differs" in printed
    assert execute([tree / "../bin/HD"], tree).split() == ["my", "own", "found", "42", "5", "7"]
    assert sorted(tree.rglob("*")) == before


@pytest.mark.parametrize("target", ["tally", "analysis/tally3D.f90"])
def test_an_analysis_program_is_named_as_a_target_or_by_its_source(tree, target):
    build(tree, target, "--nx", "16", "-o", "../tally")
    assert execute([tree / "../tally"], tree).split() == ["tally", "1024"]


def test_an_unknown_target_is_refused(tree):
    assert "No rule to make target" in build(tree, "absent", status=BAD_INPUT)
