// What the mixed layer does to a continuum method's ice, compiled as one program. Sea.java defines what is in capitals.

#include "continuum/melting.cl"
#include "continuum/open_water.cl"
