// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The resistor ladder: codes to microvolts. */

#include <srcdrv/dac.h>

/* The negative half mirrors the positive: tap 0 is the pin nearest a rail. */
static u32 tap_uv(const struct srcdrv_config *config, bool positive, u32 tap)
{
	return config->gamma_uv[positive ? tap : config->references - 1 - tap];
}

/**
 * srcdrv_code_uv() - the voltage of one node of the ladder
 * @config: resolved settings
 * @positive: which half
 * @code: a code, or the last tap's position
 *
 * The outputs draw no current from the ladder, so the voltage is linear in the
 * resistance between the nearest driven taps on either side.
 *
 * Return: microvolts, rounded to the nearest.
 */
u32 srcdrv_code_uv(const struct srcdrv_config *config, bool positive, u32 code)
{
	const struct srcdrv_chip *chip = config->chip;
	u32 before = 0, after, from, to, at;
	u64 weighted;

	for (after = 1; after < chip->taps - 1; after++) {
		if (tap_uv(config, positive, after) == SRCDRV_TAP_OPEN)
			continue;
		if (chip->tap_codes[after] >= code)
			break;
		before = after;
	}
	from = srcdrv_chip_ladder_units(chip, chip->tap_codes[before]);
	to = srcdrv_chip_ladder_units(chip, chip->tap_codes[after]);
	at = srcdrv_chip_ladder_units(chip, code);
	weighted = (u64)tap_uv(config, positive, before) * (to - at) +
		   (u64)tap_uv(config, positive, after) * (at - from);
	return div_u64(weighted + (to - from) / 2, to - from);
}

/**
 * srcdrv_dac_init() - work out the voltage of every code
 * @dac: receives them; entries past the chip's last code become 0
 * @config: resolved settings
 */
void srcdrv_dac_init(struct srcdrv_dac *dac, const struct srcdrv_config *config)
{
	u32 code;

	memset(dac, 0, sizeof(*dac));
	for (code = 0; code < BIT(config->chip->bits); code++) {
		dac->uv[false][code] = srcdrv_code_uv(config, false, code);
		dac->uv[true][code] = srcdrv_code_uv(config, true, code);
	}
}

/**
 * srcdrv_reference_balance() - judge how well the halves of the ladder mirror each other
 * @config: resolved settings
 *
 * A cell that holds one code equally long in both polarities has the mean of the code's
 * two voltages, less VCOM, as its DC.
 *
 * Return: the worst code's DC, with this VCOM and with the best.
 */
struct srcdrv_balance srcdrv_reference_balance(const struct srcdrv_config *config)
{
	u32 code, lowest_uv = U32_MAX, highest_uv = 0;
	struct srcdrv_balance balance = {};

	for (code = 0; code < BIT(config->chip->bits); code++) {
		u32 mean_uv = (srcdrv_code_uv(config, true, code) +
			       srcdrv_code_uv(config, false, code)) / 2;
		u32 dc_uv = max(mean_uv, config->vcom_uv) - min(mean_uv, config->vcom_uv);

		if (dc_uv > balance.worst_uv) {
			balance.worst_uv = dc_uv;
			balance.worst_code = code;
		}
		lowest_uv = min(lowest_uv, mean_uv);
		highest_uv = max(highest_uv, mean_uv);
	}
	balance.trimmed_uv = (highest_uv - lowest_uv) / 2;
	return balance;
}
