using Pushbroom.Formats;
using Pushbroom.Stages;

namespace Pushbroom.Cli;

/// <summary>The options of every command that can turn radiance into reflectance.</summary>
internal sealed class ReflectanceFlags(Syntax syntax)
{
    private readonly Func<bool> isWanted = syntax.Switch("--reflectance", "Turn radiance into top-of-atmosphere reflectance.");

    private readonly Func<string?> spectrum =
        syntax.Text("--solar-spectrum", "FILE", "A table of wavelength and solar irradiance. Default: ASTM E490.");

    private readonly Func<double?> zenith =
        syntax.Number("--solar-zenith", "DEG", "One solar zenith angle, for a cube with no geometry. Default: each pixel's own.");

    private readonly Func<string?> units =
        syntax.Text("--radiance-units", "UNIT", "The unit of a cube that states none, such as uW/cm2/nm/sr.");

    /// <summary>
    /// The stage with the options that were given, over those of <paramref name="defaults"/>; null if not wanted.
    /// </summary>
    public Reflectance? Stage(Reflectance? defaults = null)
    {
        if (!isWanted() && defaults is null)
        {
            return spectrum() is null && zenith() is null && units() is null
                ? null
                : throw new OptionException("--solar-spectrum, --solar-zenith and --radiance-units need --reflectance.");
        }

        defaults ??= new Reflectance();
        Reflectance stage = defaults with
        {
            Spectrum = spectrum() is { } path ? SolarSpectrumFile.Read(path) : defaults.Spectrum,
            SolarZenithDeg = zenith() ?? defaults.SolarZenithDeg,
            RadianceUnits = units() ?? defaults.RadianceUnits,
        };
        stage.Validate();
        return stage;
    }
}
