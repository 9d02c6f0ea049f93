tenon_layer(base LIBRARIES TBB::tbb)
