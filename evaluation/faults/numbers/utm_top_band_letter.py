"""from_latlon() gives no band letter at the northern limit of the grid."""

SOURCE = "Turbo87/utm#11"
REQUIRES = ["utm==0.3.1"]
INPUTS = [("lat", "real", -80.0, 84.0), ("lon", "real", -180.0, 180.0)]
WITNESS = (84.0, 10.0)


def holds(lat, lon):
    import utm

    return utm.from_latlon(lat, lon)[3] in list("CDEFGHJKLMNPQRSTUVWX")
