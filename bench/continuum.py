"""Nilas's Gaussian summation against PySPH and Aparapi, and its gather against Aparapi.

The peers start from a checkpoint of Nilas, and must arrive at its result. Sorting into cells is not timed for anyone.
"""

import os
import statistics
import time

import netCDF4
import numpy

from contest import BENCH, Contest, nilas_bench, nilas_run, output_of, require, settings

DENSITY = 920
STEP = 600  # s, in both cases
USUAL_LENGTH = 2400  # m
CELLS_ACROSS, CELL_SIDE = 182, 5000  # of pic.toml
SUMMATION_KERNELS = ("packParticles", "sumNeighbors")
GATHER_KERNELS = ("prepareGather", "carryParcels")


def state_after(folder, case, steps, *changes):
    """The arrays of the checkpoint, and the particles' concentrations."""
    times = settings(f"time.duration={steps * STEP}", f"output.every={steps * STEP}", *changes)
    out = nilas_run(folder, BENCH / case, "--overwrite", *times)
    with netCDF4.Dataset(out / "checkpoint.h5") as saved, netCDF4.Dataset(out / "particles.nc") as frames:
        state = {name: numpy.array(values) for name, values in saved.variables.items() if values.dtype != numpy.uint8}
        return state | {"concentration": numpy.array(frames["concentration"][-1])}


def kernel_rate(result, kernels):
    return 1e9 / sum(each["nanoseconds"] for each in result["kernels"] if each["kernel"] in kernels)


def check(who, found, expected, tolerance):
    error = numpy.max(numpy.abs(found - expected)) / numpy.max(numpy.abs(expected))
    require(error < tolerance, f"{who} differs from Nilas by {error:.1e}")


def compile_aparapi(folder):
    """Returns the class path. The summation is also compiled with every float made a double."""
    output_of(folder, "mvn", "-q", "-f", BENCH / "aparapi/pom.xml", "dependency:build-classpath", f"-Dmdep.outputFile={folder}/libraries")
    path = f"{folder}:{(folder / 'libraries').read_text()}"
    single = (BENCH / "aparapi/FloatSummation.java").read_text()
    (folder / "DoubleSummation.java").write_text(single.replace("float", "double").replace("Float", "Double"))
    output_of(folder, "javac", "-g", "-cp", path, "-d", folder, "DoubleSummation.java", *BENCH.glob("aparapi/*.java"))
    return path


def aparapi(folder, path, program, arrays, *numbers):
    """Returns the particles a second and the result."""
    for name, values in arrays.items():
        values.astype(">f8").tofile(folder / f"{name}.bin")
    rate = float(output_of(folder, "java", "-cp", path, program, *numbers).split()[-1])
    return rate, numpy.fromfile(folder / "result.bin", ">f8")


def pysph_summation(particles):
    """Returns a function that sums, and gives the particles a second and the result."""
    from compyle.config import get_config
    from pysph.base.utils import get_particle_array
    from pysph.sph.basic_equations import SummationDensity
    from pysph.tools.sph_evaluator import SPHEvaluator
    from pysph_kernel import TaperedGaussian

    get_config().use_openmp = True
    ice = get_particle_array(name="ice", x=particles["x"], y=particles["y"], h=particles["length"], m=particles["area"])
    evaluator = SPHEvaluator([ice], [SummationDensity("ice", ["ice"])], dim=2, kernel=TaperedGaussian())

    def run():
        began, busy = time.perf_counter(), time.process_time()
        seconds = []
        for _ in range(20):
            start = time.perf_counter()
            evaluator.evaluate()
            seconds.append(time.perf_counter() - start)
        cores = (time.process_time() - busy) / (time.perf_counter() - began)
        require(cores > 0.6 * os.cpu_count(), f"PySPH kept only {cores:.1f} cores busy")
        return len(ice.x) / statistics.median(seconds), ice.rho

    return run


def summation_contest(folder, path, title, steps, changes):
    state = state_after(folder, "sph.toml", steps, *changes)
    count = len(state["concentration"])
    places = state["parcels.position"][: 2 * count].reshape(-1, 2)
    # The peers are given the particles in the order of their cells, which suits them best.
    order = numpy.lexsort((places[:, 0], places[:, 1] // (3 * USUAL_LENGTH)))
    order = order[state["parcels.present"][order] > 0]
    area = state["parcels.mass"][order] / (DENSITY * state["parcels.thickness"][order])
    particles = {"x": places[order, 0], "y": places[order, 1], "length": state["parcels.smoothingLength"][order], "area": area}

    def checked(who, tolerance, run):
        rate, found = run()
        check(who, numpy.minimum(found, 1), state["concentration"][order], tolerance)
        return rate

    def nilas(precision):
        result = nilas_bench(folder, precision, BENCH / "sph.toml", "--steps", max(steps, 20), "--repeats", 1, *settings(*changes))
        return kernel_rate(result, SUMMATION_KERNELS) * result["totals"]["particles"] / count

    pysph = pysph_summation(particles)
    entrants = {
        "PySPH": lambda: checked("PySPH", 1e-9, pysph),
        "Aparapi, double": lambda: checked("Aparapi", 1e-9, lambda: aparapi(folder, path, "DoubleSummation", particles)),
        "Aparapi, float": lambda: checked("Aparapi", 1e-3, lambda: aparapi(folder, path, "FloatSummation", particles)),
        "Nilas, double": lambda: nilas("double"),
        "Nilas, mixed": lambda: nilas("mixed"),
    }
    ratios = [("Nilas, mixed", "PySPH"), ("Nilas, double", "PySPH"), ("Nilas, mixed", "Aparapi, float"), ("Nilas, double", "Aparapi, double")]
    return Contest(f"Sums of {count:,} particles {title}", entrants, ratios)


def summation_contests(folder):
    path = compile_aparapi(folder)
    yield summation_contest(folder, path, "on a lattice", 1, ["wind.drag=0"])
    yield summation_contest(folder, path, "stirred for 16 hours", 96, [])


def gather_contests(folder):
    path = compile_aparapi(folder)
    steps = 36
    before, after = (state_after(folder, "pic.toml", count) for count in (steps, steps + 1))
    count = len(before["concentration"])
    places = before["parcels.position"][: 2 * count]
    arrays = {name: before["parcels." + name][:count] for name in ("mass", "thickness")}
    arrays |= {"territory": before["parcels.particleArea"], "position": places, "drift": before["face_velocity"] * STEP / 2}

    def peer():
        rate, found = aparapi(folder, path, "Gather", arrays, CELLS_ACROSS, CELL_SIDE)
        width = CELLS_ACROSS * CELL_SIDE
        moves = [(ends[: 2 * count] - places + width / 2) % width - width / 2 for ends in (found, after["parcels.position"])]
        check("Aparapi's move", *moves, 1e-6)
        check("Aparapi's stretch", found[2 * count :] - arrays["territory"], after["parcels.particleArea"][:count] - arrays["territory"], 1e-4)
        return rate

    def nilas():
        """A step has two gathers."""
        return 2 * kernel_rate(nilas_bench(folder, "double", BENCH / "pic.toml", "--steps", steps, "--repeats", 1), GATHER_KERNELS)

    yield Contest(f"Gathers of {count:,} particles, in double", {"Aparapi": peer, "Nilas": nilas}, [("Nilas", "Aparapi")])
