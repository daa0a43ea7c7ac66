// The floe model. DevicePhases.java launches these kernels, and DemConstants.java defines what is in capitals.

#include "dem/pairs.cl"
#include "dem/contact.cl"
#include "dem/motion.cl"
#include "dem/ridging.cl"
#include "dem/halo.cl"
