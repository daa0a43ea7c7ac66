// What the mixed layer does to floes, compiled as one program. DemConstants.java and Season.java define what is in
// capitals.

#include "dem/season/lead_freezing.cl"
#include "dem/season/melting.cl"
#include "dem/season/young_ice.cl"
