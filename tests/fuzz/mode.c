// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Timings in every form. Bytes are no timing, or are refused with a reason, or give a valid one. */

#undef NDEBUG
#include <assert.h>
#include <stdlib.h>

#include "modes/edid.h"
#include "modes/modes.h"

int LLVMFuzzerTestOneInput(const u8 *bytes, size_t size);

static void check_result(int ret, const struct srcdrv_mode *mode, struct srcdrv_error *error)
{
	if (!ret) {
		assert(!srcdrv_mode_check(mode, error));
		return;
	}
	assert(!mode->clock_khz);
	assert(ret == -ENOENT ||
	       (!strncmp(error->text, "mode: ", 6) && !strchr(error->text, '\n')));
}

static void check_bytes(const u8 *bytes, size_t size)
{
	struct srcdrv_mode imported = {}, parsed = {};
	struct srcdrv_span text = { (const char *)bytes, size };
	struct srcdrv_error error = {};

	check_result(mode_import(&imported, bytes, size, &error), &imported, &error);
	check_result(srcdrv_mode_parse(&parsed, text, &error), &parsed, &error);
}

int LLVMFuzzerTestOneInput(const u8 *bytes, size_t size)
{
	u8 edid[EDID_BLOCK_BYTES] = { 0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff };
	unsigned int i;

	check_bytes(bytes, size);
	/* Random bytes seldom have an EDID's checksum, so they also become the inside of one. */
	for (i = EDID_HEADER_BYTES; i < sizeof(edid) - 1 && i < size; i++) {
		edid[i] = bytes[i];
		edid[sizeof(edid) - 1] -= bytes[i];
	}
	edid[sizeof(edid) - 1] += 6;
	check_bytes(edid, sizeof(edid));
	return 0;
}
