import math
import os
import signal
import threading
from datetime import datetime, timedelta

import numpy as np
import pytest
import xarray as xr

import nilas

REFERENCE = nilas.Backend.REFERENCE


@pytest.fixture
def pack():
    return nilas.Scenario().with_keys(
        {
            "time": {"start": datetime(2020, 3, 1, 6), "duration": timedelta(hours=6)},
            "domain": {"extent": np.array([0, 0, 8e4, 6e4]), "resolution": "5 km", "boundary": "periodic"},
            "ice": {"concentration": np.float32(0.5), "thickness": 0.2},
            "output.every": np.timedelta64(3, "h"),
        }
    )


def test_floes_drift_freely_under_a_wind_that_is_set(pack):
    with pack.start(REFERENCE) as run:
        run.set_field("wind.v", 10)
        run.advance(timedelta(hours=3))
        floes = run.state()
    ratio = math.sqrt(1.3 * 2e-3 / (1026 * 5.5e-3))
    assert floes.v.values == pytest.approx(10 * ratio / (1 + ratio), rel=1e-3)
    assert floes.v.units == "m s-1"
    assert floes.time == np.datetime64("2020-03-01T09")


def test_a_field_keeps_its_axes_whatever_their_order(pack):
    with pack.with_keys({"wind.drag": 0, "dem.contacts": False}).start(REFERENCE) as run:
        sea = run.fields()
        assert dict(sea.sizes) == {"y": 12, "x": 16}
        run.set_field("ocean.u", (0 * sea.x + 0.3 * (sea.y > 3e4)).transpose("x", "y"))
        run.advance()
        floes = run.state("y", "u")
        assert floes.u.values[floes.y > 4e4] == pytest.approx(0.3, abs=0.005)
        assert floes.u.values[floes.y < 2e4] == pytest.approx(0)
        with pytest.raises(nilas.InputError, match="another y"):
            run.set_field("ocean.u", sea.concentration.isel(y=slice(None, None, -1)))
        with pytest.raises(nilas.InputError, match="Give 12 of 16"):
            run.set_field("ocean.u", np.zeros((16, 12)))
        with pytest.raises(nilas.InputError, match="NaN in row 0, column 0"):
            run.set_field("wind.u", np.ma.masked_equal(np.arange(192).reshape(12, 16) / 10, 0))


def test_polygons_have_the_floes_areas_and_centroids(pack):
    with pack.start(REFERENCE) as run:
        state = run.frame()
    floes = nilas.polygons(state)
    assert [floe.area for floe in floes.values()] == pytest.approx(state.area.values, rel=1e-9)
    assert [floe.centroid.x for floe in floes.values()] == pytest.approx(state.x.values, abs=1e-3)
    assert state.ice_area == pytest.approx(0.5 * 8e4 * 6e4, rel=0.02)


def test_the_folder_holds_what_the_run_gave(pack, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    keys = {"bodies": [{"name": "NA", "diameter": 500, "position": (4e4, 3e4)}], "stations.1": [1e4, 1e4], "wind.u": 9}
    case = pack.with_keys({**keys, "time.duration": 60, "output.every": 30})
    for existing in (nilas.Existing.REFUSE, nilas.Existing.RESUME):
        with case.start(REFERENCE, out="ice", existing=existing) as run:
            run.advance()
            state, fields = run.frame(), run.fields()
    with nilas.open_output("ice") as output:
        assert output.summary["outcome"] == "finished"
        xr.testing.assert_allclose(output.particles.u.isel(time=-1, drop=True), state.u.drop_vars("time"))
        assert output.fields.concentration.sel(time=state.time).values == pytest.approx(fields.concentration.values)
        assert output.series.ice_mass.sel(time=state.time) == state.ice_mass
        assert output.loads.x.sel(body="NA", time=state.time) == pytest.approx(4e4)
        assert output.stations.station.values.tolist() == ["1"]
        assert nilas.polygons(output.particles.isel(time=-1)).keys() == nilas.polygons(state).keys()
        with pytest.raises(nilas.InputError, match="several times"):
            nilas.polygons(output.particles)
    with pytest.raises(nilas.InputError, match="already holds a run"):
        case.start(REFERENCE, out="ice")


def test_paths_follow_the_working_folder(pack, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "wind.csv").write_text("time,u (m/s),v (m/s)\n2020-03-01T00:00Z,5,0\n2020-03-02T00:00Z,5,0\n")
    keys = {"time.start": "2020-03-01", "domain.extent": [0, 0, 1e4, 1e4], "domain.resolution": 2e3}
    with nilas.Scenario().with_keys({**keys, "wind": {"file": "wind.csv", "drag": 0.003}}).start(REFERENCE) as run:
        run.advance(10)
        assert (run.state("u").u > 0).all()


def test_errors_keep_their_kind_and_message(pack, tmp_path):
    with pytest.raises(nilas.InputError, match="ice.thicknes is not a known key. Did you mean ice.thickness?"):
        pack.with_keys({"ice.thicknes": 2}).start(REFERENCE)
    with pytest.raises(nilas.InputError, match="missing.toml"):
        nilas.Scenario(tmp_path / "missing.toml")
    with pytest.raises(nilas.InputError, match="holds no fields.nc"):
        nilas.open_output(tmp_path)
    with pytest.raises(TypeError, match="ice.thickness is given None"):
        pack.with_keys({"ice.thickness": None})
    with pack.start(REFERENCE) as run, pytest.raises(ValueError, match='no "speed" among'):
        run.state("speed")
    with pytest.raises(RuntimeError, match="closed"):
        run.advance()


def test_ctrl_c_stops_an_advance_and_the_run_goes_on(pack):
    with pack.with_keys({"time.duration": "3000 d", "output.every": "3000 d"}).start(REFERENCE) as run:
        threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
        with pytest.raises(KeyboardInterrupt):
            run.advance()
        stopped = run.time
        run.advance(100)
        assert run.time == pytest.approx(stopped + 100, abs=1e-6)
