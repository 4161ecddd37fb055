// SPDX-License-Identifier: GPL-2.0-only
/* The references and VCOM on IIO DACs. The core's tuner chooses the codes and their order. */

#include <linux/device.h>
#include <linux/iio/consumer.h>
#include <linux/iio/iio.h>
#include <linux/module.h>
#include <linux/property.h>

#include "srcdrv_dacs.h"

#define HAS_IIO		(IS_ENABLED(CONFIG_OF) && IS_REACHABLE(CONFIG_IIO))
#define GAIN		"dac-gain-milli"
#define UNITY_GAIN	1000
#define MAX_GAIN	50000
#define MAX_DAC_BITS	24

static int read_gains(struct device *dev, u32 count, u32 *gains, struct srcdrv_error *error)
{
	int given = device_property_present(dev, GAIN) ? device_property_count_u32(dev, GAIN) : 0;
	u32 i;

	gains[0] = UNITY_GAIN;
	if (given && ((given != 1 && given != count) ||
		      device_property_read_u32_array(dev, GAIN, gains, given)))
		return srcdrv_fail(error, -EINVAL,
				   GAIN ": must be one cell, or one for each of the %u io-channels",
				   count);
	for (i = 0; i < count; i++) {
		gains[i] = gains[given > 1 ? i : 0];
		if (!gains[i] || gains[i] > MAX_GAIN)
			return srcdrv_fail(error, -EINVAL, GAIN ": %u is outside 1 to %u", gains[i],
					   MAX_GAIN);
	}
	return 0;
}

/* IIO gives millivolts, so a gain in thousandths makes microvolts. */
static bool read_range(struct iio_channel *channel, u32 gain, struct srcdrv_channel *range)
{
	const struct iio_chan_spec *spec = channel->channel;
	int top_code, scale, fraction;

	/* Without a scale, the conversion below would pass codes off as millivolts. */
	if (spec->type != IIO_VOLTAGE || !spec->output ||
	    iio_read_channel_scale(channel, &scale, &fraction) < 0)
		return false;
	/* Few DAC drivers list their codes, but most give their width. */
	if (iio_read_max_channel_raw(channel, &top_code) < 0)
		top_code = BIT(min_t(u8, spec->scan_type.realbits, MAX_DAC_BITS)) - 1;
	range->top_code = top_code;
	return top_code > 0 && !iio_convert_raw_to_processed(channel, 0, &range->bottom_uv, gain) &&
	       !iio_convert_raw_to_processed(channel, top_code, &range->top_uv, gain) &&
	       (s64)range->top_uv - range->bottom_uv >= top_code;
}

static int add_channel(struct srcdrv_dacs *dacs, struct device *dev, u32 index, u32 gain,
		       struct srcdrv_error *error)
{
	struct iio_channel *channel = &dacs->channels[index], *earlier;

	for (earlier = dacs->channels; earlier < channel; earlier++)
		if (earlier->indio_dev == channel->indio_dev &&
		    earlier->channel == channel->channel)
			return srcdrv_fail(error, -EINVAL,
					   "io-channels: entry %u repeats an earlier one",
					   index + 1);
	if (!read_range(channel, gain, &dacs->tuner.channel[index]))
		return srcdrv_fail(error, -EINVAL,
				   "io-channels: entry %u is not a voltage output with a known range",
				   index + 1);
	/* The bridge then unbinds, and switches off, while the DAC can still be written. */
	if (!device_link_add(dev, channel->indio_dev->dev.parent, DL_FLAG_AUTOREMOVE_CONSUMER))
		return srcdrv_fail(error, -EINVAL, "io-channels: no device link to entry %u",
				   index + 1);
	/* A bootloader may have left any voltage, so the first move to ground must write it. */
	dacs->codes[index] = dacs->tuner.channel[index].top_code;
	return 0;
}

/**
 * srcdrv_dacs_get() - find the node's io-channels, if it has any
 * @dacs: receives them; it has none after a failure
 * @dev: the bridge's device
 * @error: receives the reason for a failure
 *
 * Return: 0, -EPROBE_DEFER or another negative error number.
 */
int srcdrv_dacs_get(struct srcdrv_dacs *dacs, struct device *dev, struct srcdrv_error *error)
{
	u32 gains[SRCDRV_MAX_CHANNELS], count = 0, i;
	int ret;

	if (!device_property_present(dev, "io-channels"))
		return 0;
	if (!HAS_IIO)
		return srcdrv_fail(error, -EINVAL, "io-channels: the kernel needs CONFIG_IIO");
	dacs->channels = devm_iio_channel_get_all(dev);
	if (IS_ERR(dacs->channels))
		return srcdrv_fail(error, PTR_ERR(dacs->channels),
				   "io-channels: a DAC has no driver, or no such output");
	while (dacs->channels[count].indio_dev)
		count++;
	if (count > SRCDRV_MAX_CHANNELS)
		return srcdrv_fail(error, -EINVAL, "io-channels: %u are above the limit of %u",
				   count, SRCDRV_MAX_CHANNELS);

	ret = read_gains(dev, count, gains, error);
	for (i = 0; i < count && !ret; i++)
		ret = add_channel(dacs, dev, i, gains[i], error);
	if (ret)
		return ret;
	/* Until the settings are read, it is not known whether the last of several is VCOM. */
	dacs->tuner.count = count;
	dacs->tuner.references = count > 1 ? count : 0;
	return 0;
}

/*
 * A write that fails may still have reached the DAC. The old code and the new are both in
 * order with the other outputs, so the lower one is noted, to be written before any other.
 */
static int write_code(struct srcdrv_dacs *dacs, u32 index, u32 code)
{
	int ret = HAS_IIO ? iio_write_channel_raw(&dacs->channels[index], code) : -ENODEV;

	__assign_bit(index, dacs->unsure, ret < 0);
	dacs->codes[index] = ret < 0 ? min(dacs->codes[index], code) : code;
	return min(ret, 0);
}

static int write_codes(struct srcdrv_dacs *dacs, const u32 *wanted, u32 first, u32 end)
{
	unsigned int unsure = find_next_bit(dacs->unsure, end, first);
	int next, ret = unsure < end ? write_code(dacs, unsure, dacs->codes[unsure]) : 0;

	while (!ret) {
		next = srcdrv_tuner_next(dacs->codes + first, wanted + first, end - first);
		if (next < 0)
			break;
		ret = write_code(dacs, first + next, wanted[first + next]);
	}
	return ret;
}

/**
 * srcdrv_dacs_set() - move the outputs, and keep the references in order on the way
 * @dacs: the outputs, if there are any
 * @config: from srcdrv_tuner_round()
 * @level: what they are to do
 *
 * Return: 0, or the error of a write. The references are then in order, but only part way.
 */
int srcdrv_dacs_set(struct srcdrv_dacs *dacs, const struct srcdrv_config *config,
		    enum srcdrv_tuner_level level)
{
	const struct srcdrv_tuner *tuner = &dacs->tuner;
	u32 wanted[SRCDRV_MAX_CHANNELS];
	int ret;

	srcdrv_tuner_codes(tuner, config, level, wanted);
	if (level != SRCDRV_TUNER_OFF)
		return write_codes(dacs, wanted, 0, tuner->references) ?:
		       write_codes(dacs, wanted, tuner->references, tuner->count);
	/* VCOM may have a DAC of its own, whose failure must not keep the references up. */
	ret = write_codes(dacs, wanted, tuner->references, tuner->count);
	return write_codes(dacs, wanted, 0, tuner->references) ?: ret;
}

MODULE_IMPORT_NS("IIO_CONSUMER");
