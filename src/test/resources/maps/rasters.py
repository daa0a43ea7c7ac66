"""Writes one field, the latitude less 70 degrees, as GeoTIFFs in many layouts and projections. GDAL does the writing."""

import os
import sys

import numpy
import pyproj
from osgeo import gdal, osr

gdal.UseExceptions()
os.chdir(sys.argv[1])
WIDTH, HEIGHT = 70, 50


def write(name, crs="EPSG:3995", options=(), kind=gdal.GDT_Float32, bands=1, packed=False):
    """The image is centred on 75N 20E, with pixels of 5 km, and the field is its last band."""
    to_map = pyproj.Proj(crs, preserve_units=True)
    step = 5000 / pyproj.CRS(crs).axis_info[0].unit_conversion_factor
    x, y = to_map(20, 75)
    left, top = x - step * WIDTH / 2, y + step * HEIGHT / 2
    centres = numpy.meshgrid(left + step * (numpy.arange(WIDTH) + 0.5), top - step * (numpy.arange(HEIGHT) + 0.5))
    values = to_map(*centres, inverse=True)[1] - 70
    image = gdal.GetDriverByName("GTiff").Create(name + ".tif", WIDTH, HEIGHT, bands, kind, list(options))
    image.SetGeoTransform([left, step, 0, top, 0, -step])
    system = osr.SpatialReference()
    system.SetFromUserInput(crs)
    image.SetSpatialRef(system)
    band = image.GetRasterBand(1 if "ALPHA=YES" in options else bands)
    band.WriteArray(numpy.rint((values - 5) / 1e-4) if packed else values)
    if packed:
        band.SetScale(1e-4)
        band.SetOffset(5)
    return image


write("big", options=["BIGTIFF=YES"])
write("big-endian", options=["BIGTIFF=YES", "ENDIANNESS=BIG", "COMPRESS=LZW", "PREDICTOR=2"], kind=gdal.GDT_Int32, packed=True)
write("tiles", options=["TILED=YES", "BLOCKXSIZE=32", "BLOCKYSIZE=16", "COMPRESS=DEFLATE", "PREDICTOR=3"], bands=2)
write("planes", options=["INTERLEAVE=BAND", "BLOCKYSIZE=7", "COMPRESS=LZW", "PREDICTOR=3"], kind=gdal.GDT_Float64, bands=2)
write("shorts", options=["COMPRESS=DEFLATE", "PREDICTOR=2"], kind=gdal.GDT_Int16, bands=2, packed=True)
write("packbits", options=["COMPRESS=PACKBITS"])
write("sidecar", options=["PROFILE=BASELINE"], kind=gdal.GDT_Int16, packed=True)
write("zstd", options=["COMPRESS=ZSTD"])
write("km", "+proj=stere +lat_0=90 +lat_ts=75 +lon_0=10 +x_0=300000 +a=6378273 +b=6356889.449 +units=km")
write("feet", "+proj=utm +zone=34 +datum=WGS84 +units=us-ft")
write("scaled", "+proj=stere +lat_0=90 +k=0.97 +lon_0=-30 +R=6371000")
write("lambert", "+proj=lcc +lat_0=70 +lat_1=60 +lat_2=80 +lon_0=5 +y_0=70000 +datum=WGS84")
write("tangent", "+proj=lcc +lat_0=72 +lat_1=72 +k_0=0.99 +lon_0=5 +datum=WGS84")
write("albers", "+proj=aea +lat_0=60 +lat_1=65 +lat_2=80 +lon_0=30 +datum=NAD83")
write("mercator", "+proj=merc +lat_ts=72 +lon_0=30 +datum=WGS84")
write("oblique", "+proj=sterea +lat_0=70 +lon_0=30 +k=0.99 +datum=WGS84")
write("robinson", "+proj=robin +datum=WGS84")

opacity = numpy.full((HEIGHT, WIDTH), 255)
opacity[:10, :13] = 0
for name, internal in ("inner-mask", "YES"), ("outer-mask", "NO"):
    gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", internal)
    masked = write(name)
    masked.CreateMaskBand(gdal.GMF_PER_DATASET)
    masked.GetRasterBand(1).GetMaskBand().WriteArray(opacity)
    masked.BuildOverviews("NEAREST", [2])
masked = write("alpha", options=["ALPHA=YES"], bands=2)
masked.GetRasterBand(2).WriteArray(opacity)
masked = None

# 1.6 billion pixels of 100 m, of which only those near the pole are stored.
huge = gdal.GetDriverByName("GTiff").Create(
    "huge.tif", 40000, 40000, 1, gdal.GDT_Float32, ["TILED=YES", "SPARSE_OK=YES", "COMPRESS=DEFLATE"])
huge.SetGeoTransform([-2e6, 100, 0, 2e6, 0, -100])
huge.SetProjection("EPSG:3995")
huge.GetRasterBand(1).WriteArray(numpy.tile(numpy.arange(600.0), (600, 1)), 20000, 19400)
huge = None
