// The floe model, compiled as one program. DemConstants.java defines what is in capitals.
#include "dem/neighbor/pairs.cl"
#include "dem/pair_forces.cl"
#include "dem/motion/motion.cl"
#include "dem/structure/structures.cl"
#include "dem/ridging/ridging.cl"
#include "dem/diagnostics/contact_sums.cl"
