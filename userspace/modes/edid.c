// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* An EDID's first detailed timing, which is a panel's own. Extension blocks are not read. */

#include "modes/edid.h"
#include "modes/forms.h"

#define FIRST_DESCRIPTOR	54
#define DESCRIPTOR_BYTES	18
#define DESCRIPTORS		4

#define FLAG_INTERLACED		0x80
#define FLAG_DIGITAL_SYNC	0x10
#define FLAG_SEPARATE_SYNC	0x08
#define FLAG_VSYNC_POSITIVE	0x04
#define FLAG_HSYNC_POSITIVE	0x02

static bool has_flags(u8 flags, u8 wanted)
{
	return (flags & wanted) == wanted;
}

static struct srcdrv_axis axis_of(const u8 *sizes, u32 front, u32 sync, bool sync_positive)
{
	u32 active = sizes[0] | (sizes[2] >> 4) << 8, blank = sizes[1] | (sizes[2] & 0xf) << 8;

	return (struct srcdrv_axis){
		active, active + front, active + front + sync, active + blank, sync_positive
	};
}

static void read_timing(struct mode_offer *offer, const u8 *bytes)
{
	u8 high = bytes[11], flags = bytes[17];

	offer->mode.clock_khz = 10 * (bytes[0] | bytes[1] << 8);
	offer->mode.h = axis_of(bytes + 2, bytes[8] | (high >> 6) << 8,
				bytes[9] | (high >> 4 & 3) << 8,
				has_flags(flags, FLAG_DIGITAL_SYNC | FLAG_HSYNC_POSITIVE));
	offer->mode.v = axis_of(bytes + 5, bytes[10] >> 4 | (high >> 2 & 3) << 4,
				(bytes[10] & 0xf) | (high & 3) << 4,
				has_flags(flags, FLAG_DIGITAL_SYNC | FLAG_SEPARATE_SYNC |
						 FLAG_VSYNC_POSITIVE));
	if (flags & FLAG_INTERLACED)
		srcdrv_mode_refuse_scan("interlaced", &offer->error);
}

/* Makers fill an unused descriptor with one byte, often 0x01, which reads as a 1x1 timing. */
static bool holds_timing(const u8 *descriptor)
{
	return (descriptor[0] || descriptor[1]) &&
	       memcmp(descriptor + 2, descriptor + 3, DESCRIPTOR_BYTES - 4);
}

static int read_block(struct mode_offer *offer, const u8 *bytes, size_t size)
{
	const u8 *descriptor;
	unsigned int i;
	u8 sum = 0;

	if (size < EDID_BLOCK_BYTES)
		return srcdrv_fail(&offer->error, -EINVAL,
				   "mode: the EDID is cut short: it has %zu of %u bytes", size,
				   EDID_BLOCK_BYTES);
	for (i = 0; i < EDID_BLOCK_BYTES; i++)
		sum += bytes[i];
	if (sum)
		return srcdrv_fail(&offer->error, -EINVAL,
				   "mode: the EDID is damaged: its checksum is 0x%02x, and should be 0x%02x",
				   bytes[EDID_BLOCK_BYTES - 1],
				   (u8)(bytes[EDID_BLOCK_BYTES - 1] - sum));
	for (i = 0; i < DESCRIPTORS; i++) {
		descriptor = bytes + FIRST_DESCRIPTOR + i * DESCRIPTOR_BYTES;
		if (holds_timing(descriptor)) {
			read_timing(offer, descriptor);
			return 0;
		}
	}
	return srcdrv_fail(&offer->error, -EINVAL,
			   "mode: the EDID's first block has no detailed timing; 'edid-decode --xmodeline' lists any others");
}

/**
 * modes_from_edid() - read a binary EDID
 * @choice: is offered its timing
 * @bytes: what may be an EDID
 * @size: the number of @bytes
 *
 * Return: whether they begin as one.
 */
bool modes_from_edid(struct mode_choice *choice, const u8 *bytes, size_t size)
{
	struct mode_offer offer = { .rank = RANK_PREFERRED };

	if (!edid_has_header(bytes, size))
		return false;
	read_block(&offer, bytes, size);
	mode_choice_add(choice, &offer);
	return true;
}
