"""What a user's source tree and makefile ask for is done, or named with its cure."""

import pytest
from harness import BAD_INPUT, WRAITH, WRAITH_FC, Case, execute

MAKEFILE = "NX = 8\nNY = 8\nNZ = 8\nSOLVER = HD\nCOMPILER = GNU\nFFLAGS_GNU = -O3\n"


@pytest.fixture
def case(tmp_path):
    case = Case(tmp_path / "bin", "HD", (8, 8, 8), precision="single")
    del case.groups["grid"], case.groups["pdes"], case.groups["boxparams"]
    (case.folder / "HD").symlink_to(WRAITH)
    change(case, "Makefile.in", MAKEFILE)
    return case.set("velocity", nu=0.1).schedule(0.01, 1).set("parameter", sstep=1)


def change(case, name, text="x = 1\n"):
    path = case.folder / "../src" / name
    path.parent.mkdir(exist_ok=True, parents=True)
    path.write_text(text)


def through_the_link(case, *flags, **options):
    return execute(["./HD", *flags], case.folder, **options)


@pytest.mark.parametrize(
    ("name", "cure"),
    [
        ("include/hd_rkstep2.f90", "wraith-fc"),
        ("main3D.fpp", "wraith-fc"),
        ("pseudo/pseudospec3D_hd.f90", "wraith-fc"),
        ("initialfv.f90", "--user ../src"),
    ],
)
def test_a_changed_file_that_the_run_will_not_use_is_named(case, name, cure):
    for unused in ("include/mhd_rkstep2.f90", "pseudo/pseudospec3D_mhd.f90", "initialb.f90"):
        change(case, unused)
    assert "warning" not in through_the_link(case, "--check")
    change(case, name)
    warning = through_the_link(case, "--check").split("warning: ")[1]
    assert name in warning
    assert cure in warning


@pytest.mark.parametrize(
    ("line", "word"),
    [
        ("HYPERVISCOSITY = yes", "HYPERVISCOSITY"),
        ("FFLAGS_GNU += -DNUDGING", "-DNUDGING"),
        ("FFLAGS_GNU += -fconvert=big-endian", "iswap"),
        ("P_CUDA = yes", "--device cuda"),
        ("include local.mk", "local.mk"),
    ],
)
def test_a_makefile_option_that_has_no_effect_is_named(case, line, word):
    change(case, "Makefile.in", MAKEFILE + line)
    assert word in through_the_link(case, "--check").split("warning: ")[1]


def test_the_makefile_asks_for_particles(case):
    change(case, "Makefile.in", MAKEFILE + "PARTICLES = lag")
    through_the_link(case)
    assert (case.out / "xlg.00000002.lag").exists()
    change(case, "Makefile.in", MAKEFILE + "PARTICLES = pic")
    assert "Makefile.in:7: PARTICLES" in through_the_link(case, status=BAD_INPUT)
    assert "in order" in through_the_link(case, "--particles", "no", "--check")


def test_the_width_of_file_numbers_comes_from_the_users_module(case):
    change(case, "pseudo/pseudospec3D_mod.fpp", "character(6) :: fmtext = '(i5.5)'")
    through_the_link(case)
    assert (case.out / "vx.00002.out").exists()
    assert (case.folder / "kspectrum.00002.txt").exists()


def test_a_program_gets_the_makefiles_macros_and_hears_of_changed_operators(case):
    options = "PARTICLES = iner\nP_HYBRID = no\nFFLAGS_GNU += -DOWN=7"
    change(case, "Makefile.in", MAKEFILE + options)
    change(case, "pseudo/pseudospec3D_hd.f90")
    condition = "#if defined(DEF_GHOST_INERP) && defined(DO_HYBRIDno)"
    values = "print '(6i2)', CX_, CY_, OX_, OY_, IKIND_, OWN"
    change(case, "probe.fpp", f"program probe\n{condition}\n{values}\n#endif\nend program\n")
    command = [WRAITH_FC, "--makefile", "../src/Makefile.in", "../src/probe.fpp"]
    assert "pseudospec3D_hd.f90 differs" in execute(command, case.folder)
    assert execute(["./a.out"], case.folder).split() == ["0", "0", "0", "0", "8", "7"]
