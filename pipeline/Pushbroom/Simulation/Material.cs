using Pushbroom.Geometry;
using Pushbroom.Stages;

namespace Pushbroom.Simulation;

/// <summary>What scenes are mixed from.</summary>
internal enum Material
{
    ClearWater,
    Sediment,
    Algae,
    Forest,
    Crops,
    Soil,
    Rock,
    Cloud,

    /// <summary>The light that the air scatters back, which lies over all the rest.</summary>
    Haze,
}

/// <summary>Made-up spectra with the features that real ones have: a green peak, a red edge, oxygen and water bands.</summary>
internal static class Spectra
{
    public const int Materials = (int)Material.Haze + 1;

    private const double FirstNm = 350;
    private const double StepNm = 0.5;
    private const int Steps = 1000;

    // A sensor has a hundred thousand wavelengths of its own, too many to work each out.
    private static readonly double[][] Tables = Tabulate();

    /// <summary>At the top of the atmosphere, in W m⁻² µm⁻¹ sr⁻¹, with the Sun overhead at 1 AU.</summary>
    public static double Radiance(Material material, double wavelengthNm)
    {
        double position = Math.Clamp((wavelengthNm - FirstNm) / StepNm, 0, Steps - 1);
        double[] table = Tables[(int)material];
        int before = (int)position;
        return double.Lerp(table[before], table[before + 1], position - before);
    }

    private static double[][] Tabulate()
    {
        double[][] tables = [.. Enumerable.Range(0, Materials).Select(_ => new double[Steps + 1])];
        for (int step = 0; step <= Steps; step++)
        {
            double nm = FirstNm + step * StepNm;
            double white = SolarSpectrum.E490.BandIrradiance(nm, Hypso.BandWidthNm) / Math.PI * GasTransmission(nm);
            for (int material = 0; material < Materials; material++)
            {
                tables[material][step] = white * Reflectance((Material)material, nm);
            }
        }

        return tables;
    }

    private static double Reflectance(Material material, double nm)
    {
        double scattered = 0.075 * Math.Pow(450 / nm, 3.6) + 0.008;
        double redEdge = 1 / (1 + Math.Exp((716 - nm) / 10));
        double rise = (nm - 400) / 400;
        double surface = material switch
        {
            Material.ClearWater => 0.002 + 0.03 * Bell(nm, 445, 55),
            Material.Sediment => 0.012 + 0.075 * Bell(nm, 540, 62) + 0.012 * Bell(nm, 690, 30),
            Material.Algae => 0.004 + 0.05 * Bell(nm, 530, 42) + 0.014 * Bell(nm, 705, 12),
            Material.Forest => 0.015 + 0.02 * Bell(nm, 552, 30) + 0.27 * redEdge,
            Material.Crops => 0.028 + 0.042 * Bell(nm, 560, 40) + 0.4 * redEdge,
            Material.Soil => 0.04 + 0.11 * rise + 0.035 / (1 + Math.Exp((560 - nm) / 25)),
            Material.Rock => 0.1 + 0.08 * rise,
            _ => 0.72,
        };
        return material == Material.Haze ? scattered : surface * (1 - 2 * scattered);
    }

    private static double GasTransmission(double nm) =>
        1 - 0.55 * Bell(nm, 762, 3.6) - 0.13 * Bell(nm, 688, 3) - 0.14 * Bell(nm, 723, 6) - 0.05 * Bell(nm, 600, 50);

    private static double Bell(double nm, double centreNm, double sigmaNm) =>
        Math.Exp(-0.5 * (nm - centreNm) * (nm - centreNm) / (sigmaNm * sigmaNm));
}
