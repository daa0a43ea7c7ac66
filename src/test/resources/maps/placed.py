"""Prints how far, in metres, GDAL and pyproj put each fields.nc from its own lon and lat, and checks what CDO makes of it."""

import subprocess
import sys

import netCDF4
import numpy
import pyproj
from osgeo import gdal

gdal.UseExceptions()
EARTH = pyproj.Geod(a=6371000, b=6371000)


def cdo(*arguments):
    return subprocess.run(["cdo", "-s", *arguments], check=True, capture_output=True, text=True).stdout


for path in sys.argv[1:]:
    with netCDF4.Dataset(path) as file:
        file.set_auto_mask(False)
        lon, lat = file["lon"][:], file["lat"][:]
        attributes = file["crs"].__dict__
        centres = numpy.meshgrid(file["x"][:], file["y"][:])
        corners = file["lon_bnds"][:].reshape(-1, 4), file["lat_bnds"][:].reshape(-1, 4)
        west_south = numpy.meshgrid(file["x_bnds"][:, 0], file["y_bnds"][:, 0])

    def error(places, lon=lon, lat=lat):
        return EARTH.inv(*(numpy.ravel(values) for values in (*places, lon, lat)))[2].max()

    image = gdal.Open(f'NETCDF:"{path}":concentration')
    left, width, _, top, _, height = image.GetGeoTransform()
    pixels = numpy.meshgrid(left + width * (numpy.arange(image.RasterXSize) + 0.5),
                            (top + height * (numpy.arange(image.RasterYSize) + 0.5))[::-1])
    to_earth = pyproj.Transformer.from_crs(image.GetProjection(), 4326, always_xy=True).transform
    own = pyproj.Proj(pyproj.CRS.from_cf(attributes))
    table = numpy.loadtxt(cdo("outputf,%.10f,1", "-expr,a=clon(concentration);b=clat(concentration)", "-seltimestep,1", path).splitlines())
    print(error(to_earth(*pixels)), error(own(*centres, inverse=True)), error(table.reshape(2, -1)),
          error(own(*west_south, inverse=True), corners[0][:, 0], corners[1][:, 0]))

    # CDO's cells have the area of the grid's outline, and remapping a constant conserves it.
    area = sum(EARTH.polygon_area_perimeter(*cell)[0] for cell in zip(*corners))
    numpy.testing.assert_allclose(float(cdo("outputf,%.10g", "-fldsum", "-gridarea", path)), area, rtol=1e-4)
    remapped = cdo("outputf,%.10g", "-fldmean", "-remapcon,r180x90", "-expr,one=concentration*0+1", "-setmisstoc,0", "-seltimestep,1", path)
    numpy.testing.assert_allclose(float(remapped), 1, rtol=1e-6)
