/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The delays of a routed design, from the SDF file that nextpnr writes. */
#ifndef SRCDRV_TCON_SDF_H
#define SRCDRV_TCON_SDF_H

#include "tcon/family.h"

/**
 * struct sdf - a design's wires, and the paths through its cells
 * @arcs: each goes from one port of a cell to another port
 * @count: how many
 */
struct sdf {
	struct sdf_arc {
		char *from;		/* "CELL/PORT" */
		char *to;
		u32 ps[CORNERS];
	} *arcs;
	size_t count;
};

int sdf_read(struct sdf *sdf, const char *path, struct srcdrv_error *error);
const char *sdf_trace(const struct sdf *sdf, const char *port, double ps[CORNERS]);
void sdf_free(struct sdf *sdf);

#endif /* SRCDRV_TCON_SDF_H */
