using Pushbroom.Cubes;
using Pushbroom.Stages;

namespace Pushbroom.Formats;

/// <summary>Lets one calibration folder serve a mixed lot of inputs.</summary>
internal static class CalibrationChoice
{
    /// <summary>The set that a cube has been calibrated with since it was opened, if any.</summary>
    public static CalibrationSet? AppliedTo(this CalibrationFolder folder, CubeInfo info) =>
        info.Capture is not null && info.InputFiles.Any(file => file.StartsWith(folder.Location, StringComparison.Ordinal)
            && CalibrationName.Of(file) is not null)
            ? folder.For(info)
            : null;

    /// <summary>The cube's calibration; or null, with a warning, if it is not raw HYPSO counts.</summary>
    public static CalibrationSet? IfApplicable(this CalibrationFolder folder, CubeInfo info, List<Warning> warnings)
    {
        if (info is { Quantity: Quantity.Counts, Capture: not null })
        {
            CalibrationSet set = folder.For(info);
            warnings.AddRange([.. set.Warnings.Except(warnings)]);
            return set;
        }

        warnings.Add(
            "calibration-unused",
            info.Quantity is Quantity.Radiance or Quantity.Reflectance or Quantity.Rhorc
                ? $"The calibration was left out: the cube already holds {info.Quantity.ToString().ToLowerInvariant()}."
                : "The calibration was left out: the cube has no HYPSO capture settings, so its values stay as stored.");
        return null;
    }
}
