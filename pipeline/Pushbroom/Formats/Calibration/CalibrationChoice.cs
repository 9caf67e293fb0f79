using Pushbroom.Cubes;
using Pushbroom.Stages;

namespace Pushbroom.Formats;

/// <summary>Lets one calibration folder serve a mixed lot of inputs.</summary>
internal static class CalibrationChoice
{
    /// <summary>The cube's calibration; or null, with a warning, if it is not raw HYPSO counts.</summary>
    public static CalibrationSet? IfApplicable(this CalibrationFolder folder, CubeInfo info, List<Warning> warnings)
    {
        if (info is { Quantity: Quantity.Counts, Capture: not null })
        {
            return folder.For(info);
        }

        warnings.Add(
            "calibration-unused",
            info.Quantity is Quantity.Radiance or Quantity.Reflectance or Quantity.Rhorc
                ? $"The calibration was left out: the cube already holds {info.Quantity.ToString().ToLowerInvariant()}."
                : "The calibration was left out: the cube has no HYPSO capture settings, so its values stay as stored.");
        return null;
    }
}
