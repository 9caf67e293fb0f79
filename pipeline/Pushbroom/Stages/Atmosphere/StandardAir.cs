namespace Pushbroom.Stages;

/// <summary>How much air lies over the ground, in the US Standard Atmosphere of 1976.</summary>
internal static class StandardAir
{
    /// <summary>
    /// The molecules' optical depth over sea level at 1013.25 hPa: the fit of Bodhaine, Wood, Dutton and Slusser (1999).
    /// </summary>
    public static double OpticalDepth(double wavelengthNm)
    {
        double square = wavelengthNm * wavelengthNm / 1e6;
        return 0.0021520 * (1.0455996 - 341.29061 / square - 0.90230850 * square)
            / (1 + 0.0027059889 / square - 85.968563 * square);
    }

    /// <summary>The pressure at a height, over that at sea level. The optical depth falls in step with it.</summary>
    public static double RelativePressure(double heightM) => Math.Pow(1 - heightM / 44_330.8, 5.25588);
}
