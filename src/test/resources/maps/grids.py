"""Writes one field, the latitude less 70 degrees, as NetCDF files that say in different ways where it lies."""

import os
import sys

import netCDF4
import numpy
import pyproj

os.chdir(sys.argv[1])
LAMBERT = dict(grid_mapping_name="lambert_conformal_conic", standard_parallel=[66.0, 78.0], longitude_of_central_meridian=-25.0,
               latitude_of_projection_origin=72.0, false_easting=250e3, false_northing=-120e3, earth_radius=6371229.0)
X, Y = numpy.arange(24) * 1e4, numpy.arange(18) * 1e4


def places(x=X, y=Y):
    return pyproj.Proj(pyproj.CRS.from_cf(LAMBERT))(*numpy.meshgrid(x, y), inverse=True)


def write(name, variables, **attributes):
    """Each variable is its dimensions, its values and its attributes."""
    with netCDF4.Dataset(name + ".nc", "w", format="NETCDF3_CLASSIC") as file:
        file.setncatts(attributes)
        for key, (dimensions, values, own) in variables.items():
            for dimension, length in zip(dimensions.split(), numpy.shape(values)):
                if dimension not in file.dimensions:
                    file.createDimension(dimension, length)
            variable = file.createVariable(key, numpy.asarray(values, dtype=getattr(values, "dtype", float)).dtype, dimensions.split())
            variable.setncatts(own)
            variable[...] = values


def axes(unit="m", metres=1):
    return {key: (key, values / metres, dict(units=unit, standard_name=f"projection_{key}_coordinate"))
            for key, values in (("x", X), ("y", Y))}


def field(latitudes=places()[1], dimensions="y x", **attributes):
    return dimensions, latitudes - 70, dict(attributes, units="m")


def lon_lat(values=places(), suffix="", dimensions="y x"):
    return {"lon" + suffix: (dimensions, values[0], dict(units="degrees_east")),
            "lat" + suffix: (dimensions, values[1], dict(units="degrees_north"))}


def mapping(**changes):
    return "", 0, dict(LAMBERT, **changes)


mapped = field(grid_mapping="crs")
write("km", dict(axes("km", 1e3), h=mapped, crs=mapping(false_easting=250.0, false_northing=-120.0)))
write("extended", dict(axes(), h=field(grid_mapping="other: a b crs: x y"), crs=mapping(), other=mapping(false_northing=0.0)))
write("global", dict(axes(), h=field()), **{"grid_mapping_" + key.removeprefix("grid_mapping_"): value for key, value in LAMBERT.items()})
write("confirmed", dict(axes(), **lon_lat(), h=mapped, crs=mapping()))
write("unnamed", dict(axes(), h=field(), crs=mapping()))
write("unknown", dict(axes(), h=mapped, crs=mapping(tilt=3.0)))
write("unknown-with-places", dict(axes(), **lon_lat(), h=mapped, crs=mapping(tilt=3.0)))

pole = dict(grid_mapping_name="rotated_latitude_longitude", grid_north_pole_longitude=140.0, grid_north_pole_latitude=15.0,
            north_pole_grid_longitude=4.0)
rotated = pyproj.CRS.from_cf(pole)
latitudes = pyproj.Transformer.from_crs(rotated, rotated.source_crs, always_xy=True).transform(*numpy.meshgrid(X / 1e5, Y / 1e5))[1]
write("rotated", dict(rlon=("rlon", X / 1e5, dict(units="degrees")), rlat=("rlat", Y / 1e5, dict(units="degrees")),
                      h=field(latitudes, "rlat rlon", grid_mapping="crs"), crs=("", 0, pole)))

for name, marker in ("fill", 1e30), ("minus-one", -1):
    gappy = places()
    for values in gappy:
        values[5:12, 8:14] = values[:4, :6] = marker
    write(name, dict(lon_lat(gappy), h=field()))

east, north = places(X + 5e3), places(X, Y + 5e3)
write("own-points", dict(lon_lat(east, "_u"), **lon_lat(), h=field(coordinates="lon lat"), shifted=field(east[1], coordinates="lon_u lat_u")))
write("roms", dict(lon_lat(places(), "_rho", "eta_rho xi_rho"), **lon_lat(numpy.zeros((2, 18, 23)), "_u", "eta_u xi_u"),
                   u=field(east[1][:, :-1], "eta_u xi_u", coordinates="lon_u lat_u"), v=field(north[1], "eta_v xi_rho")))

lon, lat = numpy.arange(3600) / 10, 90 - numpy.arange(1200) / 10
write("large", dict(lon=("lon", lon, dict(units="degrees_east")), lat=("lat", lat, dict(units="degrees_north")),
                    h=field(numpy.tile(lat[:, None], 3600).astype("f4"), "lat lon")))
