"""tile() divides by zero at the North Pole instead of raising its own latitude error."""

SOURCE = "mapbox/mercantile#106 (named in the 1.1.4 changelog)"
REQUIRES = ["mercantile==1.1.3"]
INPUTS = [
    ("lat", "real", -90.0, 90.0),
    ("lon", "real", -180.0, 180.0),
    ("zoom", "int", 0, 30),
    ("truncate", "bool"),
]
WITNESS = (90.0, 0.0, 3, False)


def holds(lat, lon, zoom, truncate):
    import mercantile

    try:
        x, y, z = mercantile.tile(lon, lat, zoom, truncate=truncate)
    except mercantile.InvalidLatitudeError:
        return abs(lat) > 85.05
    return z == zoom and 0 <= x < 2**zoom and 0 <= y < 2**zoom
