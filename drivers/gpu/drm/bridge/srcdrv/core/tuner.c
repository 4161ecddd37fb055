// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* References and VCOM that come from DACs: the codes for them, and a safe order of writes. */

#include <srcdrv/rails.h>
#include <srcdrv/tuner.h>

/**
 * srcdrv_channel_uv() - the voltage of a DAC's code
 * @channel: the output
 * @code: at most its last
 *
 * Return: microvolts, rounded to the nearest.
 */
s32 srcdrv_channel_uv(const struct srcdrv_channel *channel, u32 code)
{
	u64 span_uv = (s64)channel->top_uv - channel->bottom_uv;

	return channel->bottom_uv + div_u64(span_uv * code + channel->top_code / 2,
					    channel->top_code);
}

static u32 nearest_code(const struct srcdrv_channel *channel, s32 uv)
{
	u64 span_uv = (s64)channel->top_uv - channel->bottom_uv;
	u64 above_uv = max_t(s64, (s64)uv - channel->bottom_uv, 0);

	return div64_u64(min(above_uv, span_uv) * channel->top_code + span_uv / 2, span_uv);
}

/* The lowest code that gives at least @uv, or else the last. */
static u32 code_from(const struct srcdrv_channel *channel, s32 uv)
{
	u32 code = nearest_code(channel, uv);

	return code + (code < channel->top_code && srcdrv_channel_uv(channel, code) < uv);
}

/* The highest code that gives at most @uv, or else the first. */
static u32 code_up_to(const struct srcdrv_channel *channel, s32 uv)
{
	u32 code = nearest_code(channel, uv);

	return code - (code && srcdrv_channel_uv(channel, code) > uv);
}

static bool is_driven(const struct srcdrv_config *config, u32 pin)
{
	return config->gamma_uv[pin] != SRCDRV_TAP_OPEN;
}

/**
 * srcdrv_tuner_assign() - tell from their number what the outputs drive
 * @tuner: with its outputs; receives how many of them are references
 * @config: settings with a chip, which need not be resolved
 * @error: receives the reason for a failure
 *
 * Return: 0 or -EINVAL.
 */
int srcdrv_tuner_assign(struct srcdrv_tuner *tuner, const struct srcdrv_config *config,
			struct srcdrv_error *error)
{
	u32 driven = 0, pin;

	for (pin = 0; pin < 2 * config->chip->taps; pin++)
		driven += is_driven(config, pin);
	if (tuner->count > 1 && tuner->count != driven && tuner->count != driven + 1)
		return srcdrv_fail(error, -EINVAL,
				   "io-channels: there are %u; give %u for the driven references, %u with VCOM, or 1 for VCOM alone",
				   tuner->count, driven, driven + 1);
	tuner->references = tuner->count > 1 ? driven : 0;
	return 0;
}

/* A voltage at a limit is legal, so it is rounded inwards. */
static int round_voltage(const struct srcdrv_channel *channel, const char *name, u32 *uv,
			 struct srcdrv_range limits, struct srcdrv_error *error)
{
	s32 step_uv = srcdrv_channel_uv(channel, 1) - channel->bottom_uv;
	u32 code = nearest_code(channel, *uv);

	if ((s64)*uv < (s64)channel->bottom_uv - step_uv || *uv > (s64)channel->top_uv + step_uv)
		return srcdrv_fail(error, -ERANGE,
				   "%s at %s V is outside the %s to %s V of its DAC and dac-gain-milli",
				   name, SRCDRV_VOLTS(*uv), SRCDRV_SIGNED_VOLTS(channel->bottom_uv),
				   SRCDRV_SIGNED_VOLTS(channel->top_uv));
	code = min(code, code_up_to(channel, limits.high_uv));
	code = max(code, code_from(channel, limits.low_uv));
	*uv = srcdrv_channel_uv(channel, code);
	return 0;
}

static int round_references(const struct srcdrv_tuner *tuner, const struct srcdrv_config *wired,
			    struct srcdrv_config *config, struct srcdrv_error *error)
{
	const struct srcdrv_channel *channel = tuner->channel;
	const char *const *names = config->chip->references;
	u32 pin;

	for (pin = 0; pin < config->references; pin++) {
		if (is_driven(config, pin) != is_driven(wired, pin))
			return srcdrv_fail(error, -EINVAL, "gamma: %s %s", names[pin],
					   is_driven(wired, pin) ?
						   "has a DAC, so it cannot be open" :
						   "has no DAC, so it must stay open");
		if (is_driven(config, pin) &&
		    round_voltage(channel++, names[pin], &config->gamma_uv[pin],
				  srcdrv_reference_limits(config, pin), error)) {
			srcdrv_error_prefix(error, "gamma: ");
			return -ERANGE;
		}
	}
	srcdrv_config_keep(config, SRCDRV_KEY_GAMMA);
	return 0;
}

/**
 * srcdrv_tuner_round() - replace the references and VCOM with what their DACs can make
 * @tuner: after srcdrv_tuner_assign()
 * @wired: settings that say which references are open; may be @config
 * @config: resolved settings; of no use after a failure
 * @error: receives the reason for a failure
 *
 * Return: 0, -EINVAL or -ERANGE.
 */
int srcdrv_tuner_round(const struct srcdrv_tuner *tuner, const struct srcdrv_config *wired,
		       struct srcdrv_config *config, struct srcdrv_error *error)
{
	int ret = tuner->references ? round_references(tuner, wired, config, error) : 0;

	if (!ret && srcdrv_tuner_has_vcom(tuner)) {
		ret = round_voltage(&tuner->channel[tuner->references], "vcom: VCOM",
				    &config->vcom_uv, (struct srcdrv_range){ 0, config->avdd_uv },
				    error);
		srcdrv_config_keep(config, SRCDRV_KEY_VCOM);
	}
	if (ret || !tuner->count)
		return ret;
	ret = srcdrv_config_resolve(config, error);
	if (ret)
		srcdrv_error_append(error, " (after rounding to the DACs' steps)");
	return ret;
}

/*
 * Each half closes up, a step apart, at its limit near avdd / 2. No reference moves
 * outwards, so the result is in order and within the limits, as @codes were.
 */
static void close_up(const struct srcdrv_tuner *tuner, const struct srcdrv_config *config,
		     u32 *codes)
{
	u32 taps = config->chip->taps, upper = 0, pin, i;
	s32 uv;

	for (pin = 0; pin < taps; pin++)
		upper += is_driven(config, pin);

	uv = srcdrv_reference_limits(config, 0).low_uv;
	for (i = upper; i--;) {
		codes[i] = min(codes[i], code_from(&tuner->channel[i], uv + 1));
		uv = srcdrv_channel_uv(&tuner->channel[i], codes[i]);
	}
	uv = srcdrv_reference_limits(config, taps).high_uv;
	for (i = upper; i < tuner->references; i++) {
		codes[i] = max(codes[i], code_up_to(&tuner->channel[i], uv - 1));
		uv = srcdrv_channel_uv(&tuner->channel[i], codes[i]);
	}
}

/**
 * srcdrv_tuner_codes() - the code for each output
 * @tuner: the outputs
 * @config: from srcdrv_tuner_round(); not read for SRCDRV_TUNER_OFF
 * @level: what the outputs are to do
 * @codes: receives @tuner->count codes
 */
void srcdrv_tuner_codes(const struct srcdrv_tuner *tuner, const struct srcdrv_config *config,
			enum srcdrv_tuner_level level, u32 *codes)
{
	u32 i, pin = 0;

	for (i = 0; i < tuner->count; i++) {
		const struct srcdrv_channel *channel = &tuner->channel[i];

		if (level == SRCDRV_TUNER_OFF) {
			codes[i] = code_from(channel, 0);
		} else if (i == tuner->references) {
			codes[i] = nearest_code(channel, config->vcom_uv);
		} else {
			while (!is_driven(config, pin))
				pin++;
			codes[i] = nearest_code(channel, config->gamma_uv[pin++]);
		}
	}
	if (level == SRCDRV_TUNER_DRAIN && tuner->references)
		close_up(tuner, config, codes);
}

/**
 * srcdrv_tuner_next() - choose the output to write next
 * @codes: what the outputs have now, highest reference first
 * @wanted: what they are to have
 * @count: how many
 *
 * Those that rise go first, from the top down, and then those that fall, from the bottom
 * up. Each then moves towards a neighbour that has already made room, so if @codes and
 * @wanted are in order, so is every state between them.
 *
 * Return: its index, or -ENOENT if all have their codes.
 */
int srcdrv_tuner_next(const u32 *codes, const u32 *wanted, u32 count)
{
	u32 i;

	for (i = 0; i < count; i++)
		if (wanted[i] > codes[i])
			return i;
	while (i--)
		if (wanted[i] < codes[i])
			return i;
	return -ENOENT;
}
