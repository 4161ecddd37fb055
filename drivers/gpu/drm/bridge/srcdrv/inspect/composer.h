/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SRCDRV_INSPECT_COMPOSER_H
#define SRCDRV_INSPECT_COMPOSER_H

#include <srcdrv/text.h>

#include "inspect/pixels.h"
#include "inspect/scanout.h"

/**
 * struct srcdrv_compose_job - a range of lines to compose, and where they go
 * @width: of the glass
 * @first: the first line
 * @count: how many
 * @bus: the bus that the pixels cross, or NULL
 * @skip_cpu_access_sync: do not wait for the buffers' fences. The host already has,
 *	and a newer fence may depend on the next commit, which this reader delays.
 * @visit: takes each line as XRGB8888; an error ends the pass
 * @context: for @visit
 */
struct srcdrv_compose_job {
	u32 width;
	u32 first;
	u32 count;
	const struct srcdrv_bus_format *bus;
	bool skip_cpu_access_sync;
	int (*visit)(const struct srcdrv_compose_job *job, u32 line, const u32 *pixels);
	void *context;
};

int srcdrv_compose_lines(const struct srcdrv_scanout *scanout, const struct srcdrv_compose_job *job,
			 struct srcdrv_error *why);

#endif /* SRCDRV_INSPECT_COMPOSER_H */
