"""encode() puts a point lying on a cell border into the cell to its south or west."""

SOURCE = "wdm0006/pygeohash#16"
REQUIRES = ["pygeohash==1.2.0"]
INPUTS = [("lat", "real", -90.0, 90.0), ("lon", "real", -180.0, 180.0), ("precision", "int", 1, 12)]
WITNESS = (0.0, -5.6, 5)


def holds(lat, lon, precision):
    import pygeohash

    mid_lat, mid_lon, half_lat, half_lon = pygeohash.decode_exactly(
        pygeohash.encode(lat, lon, precision)
    )
    lat_ok = lat == 90.0 or mid_lat - half_lat <= lat < mid_lat + half_lat
    lon_ok = lon == 180.0 or mid_lon - half_lon <= lon < mid_lon + half_lon
    return lat_ok and lon_ok
