// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* nextpnr writes one statement on a line, with times in picoseconds as (min:typical:max). */

#include <stdlib.h>

#include "tcon/sdf.h"

#define NAME_SIZE	1024
#define NAME		"%1023s"
/* No clock passes through more wires and cells, so a longer path is a loop. */
#define MAX_STEPS	32

static void drop_backslashes(char *line)
{
	char *to = line;

	for (; *line; line++)
		if (*line != '\\')
			*to++ = *line;
	*to = '\0';
}

static char *port_name(const char *cell, const char *port)
{
	char *name;

	return asprintf(&name, "%s%s%s", cell, *cell ? "/" : "", port) < 0 ? NULL : name;
}

/* @cell is the instance that the line lies in. It is empty for the wires, which come first. */
static int read_line(struct sdf *sdf, const char *line, char *cell)
{
	char kind[16], from[NAME_SIZE], to[NAME_SIZE];
	struct sdf_arc *arc;
	u32 fast, slow;

	if (sscanf(line, " (INSTANCE " NAME, cell) == 1) {
		cell[strlen(cell) - 1] = '\0';
		return 0;
	}
	if (sscanf(line, " (%15s " NAME " " NAME " (%u:%*u:%u)", kind, from, to, &fast, &slow) !=
		    5 ||
	    (strcmp(kind, "INTERCONNECT") && strcmp(kind, "IOPATH")))
		return 0;
	/* The array doubles whenever its length is a power of two. */
	if (!(sdf->count & (sdf->count - 1))) {
		arc = reallocarray(sdf->arcs, 2 * sdf->count + 1, sizeof(*arc));
		if (!arc)
			return -ENOMEM;
		sdf->arcs = arc;
	}
	arc = &sdf->arcs[sdf->count++];
	*arc = (struct sdf_arc){ port_name(cell, from), port_name(cell, to), { fast, slow } };
	return arc->from && arc->to ? 0 : -ENOMEM;
}

/* Return: 0 or a negative error number. Call sdf_free() in either case. */
int sdf_read(struct sdf *sdf, const char *path, struct srcdrv_error *error)
{
	char cell[NAME_SIZE] = "", *line = NULL;
	FILE *file = fopen(path, "r");
	bool in_ps = false;
	size_t size = 0;
	int ret = 0;

	*sdf = (struct sdf){};
	if (!file)
		return srcdrv_fail(error, -EIO, "cannot be opened: %s", strerror(errno));
	while (!ret && getline(&line, &size, file) > 0) {
		drop_backslashes(line);
		in_ps |= !!strstr(line, "(TIMESCALE 1ps)");
		ret = read_line(sdf, line, cell);
	}
	free(line);
	fclose(file);
	if (ret)
		return srcdrv_fail(error, ret, "out of memory");
	if (!in_ps || !sdf->count)
		return srcdrv_fail(error, -EINVAL, "it is no SDF file from nextpnr");
	return 0;
}

/**
 * sdf_trace() - follow a clock back to its source
 * @sdf: the design
 * @port: "CELL/PORT", where the clock arrives
 * @ps: receives the time that it took
 *
 * Return: the port at which it began.
 */
const char *sdf_trace(const struct sdf *sdf, const char *port, double ps[CORNERS])
{
	unsigned int step;
	size_t i;

	ps[CORNER_FAST] = 0;
	ps[CORNER_SLOW] = 0;
	for (step = 0; step < MAX_STEPS; step++) {
		for (i = 0; i < sdf->count && strcmp(sdf->arcs[i].to, port); i++)
			;
		if (i == sdf->count)
			break;
		ps[CORNER_FAST] += sdf->arcs[i].ps[CORNER_FAST];
		ps[CORNER_SLOW] += sdf->arcs[i].ps[CORNER_SLOW];
		port = sdf->arcs[i].from;
	}
	return port;
}

void sdf_free(struct sdf *sdf)
{
	while (sdf->count--) {
		free(sdf->arcs[sdf->count].from);
		free(sdf->arcs[sdf->count].to);
	}
	free(sdf->arcs);
	*sdf = (struct sdf){};
}
