tenon_test(geom USES geom)
