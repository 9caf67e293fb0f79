using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Stages;

/// <summary>Turns spectra into one band by a formula. A result that is not finite is no-data.</summary>
/// <param name="Formula">
/// Such as <c>(780nm - 665nm) / (780nm + 665nm)</c>, or one of the names ndvi, ndwi, ndci, mci and flh.
/// </param>
public sealed record BandIndex(string Formula) : IStage
{
    private static readonly OptionKey Key = new(
        "index", "BandIndex.Formula", "FORMULA",
        $"Make one band by a formula such as \"(780nm - 665nm) / (780nm + 665nm)\", or by a name: {NamedIndex.Names}.")
    {
        NameInStage = "formula",
    };

    /// <inheritdoc/>
    public string Description => $"index {Name}";

    internal static StageKind Kind => StageKind.Of(
        "index",
        "Work out one band by a formula.",
        [Key],
        values => new BandIndex(values.Text(Key) ?? throw values.Missing(Key)));

    private NamedIndex? Named => NamedIndex.Find(Formula);

    private string Name => Named?.Name ?? string.Join(' ', Formula.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    /// <inheritdoc/>
    public void Validate()
    {
        if (Named is null && Formula.All(char.IsLetter))
        {
            string suggestion = Spelling.Suggest(Formula, NamedIndex.All.Select(index => index.Name));
            throw Key.Refusal($"takes a formula or one of {NamedIndex.Names}, not '{Formula}'.{suggestion}");
        }

        _ = Named is null ? FormulaParser.Parse(Formula, Key) : null;
    }

    /// <inheritdoc/>
    public Cube Apply(Cube input)
    {
        Validate();
        CubeInfo info = input.Info;
        string text = Named?.Formula(nm => info.Bands[BandList.BandAt(info, nm)].WavelengthNm!.Value) ?? Formula;
        List<FormulaStep> steps = FormulaParser.Parse(text, Key);
        ThrowIfBandsCoincide(info, steps);
        Instruction[] formula = [.. steps.SelectMany(step => Resolve(step, info))];
        CubeInfo result = info.WithOneBand(Name, Quantity.Index, UnitOf(steps, info.Units)) with
        {
            TypedWarnings = [.. info.TypedWarnings, .. Doubts(info)],
        };
        return new DerivedCube(this, input, result, block => Fill(input, formula, block));
    }

    private static void Fill(Cube input, Instruction[] formula, LineBlock block)
    {
        input.ReadInPieces(block.FirstLine, block.Lines, (spectra, line) =>
        {
            Span<float> results = block.Values.Slice(line * block.Samples, spectra.Quality.Length);
            BandArithmetic.Evaluate(spectra.Values, spectra.Bands, formula, results);
            Span<PixelQuality> before = spectra.Quality, after = block.Quality[(line * block.Samples)..];
            for (int pixel = 0; pixel < results.Length; pixel++)
            {
                PixelQuality lack = float.IsNaN(results[pixel]) ? PixelQuality.Invalid : PixelQuality.Good;
                after[pixel] = (before[pixel] & ~PixelQuality.Invalid) | lack;
            }
        });
    }

    /// <summary>A band stands for its signal, which is what lies above the dark level.</summary>
    private static Instruction[] Resolve(FormulaStep step, CubeInfo info)
    {
        if (step.Instruction.Operation != Operation.PushBand)
        {
            return [step.Instruction];
        }

        Instruction band = step.WavelengthNm is { } nm ? new(Operation.PushBand, BandList.BandAt(info, nm)) : step.Instruction;
        BandList.ThrowIfMissing(info, [band.Band]);
        return info.DarkLevel == 0
            ? [band]
            : [band, new(Operation.PushNumber, Number: (float)info.DarkLevel), new(Operation.Subtract)];
    }

    /// <summary>Two wavelengths in one band would give an index that is the same everywhere.</summary>
    private static void ThrowIfBandsCoincide(CubeInfo info, List<FormulaStep> steps)
    {
        IEnumerable<double> wavelengthsNm = steps.Select(step => step.WavelengthNm).OfType<double>().Distinct();
        foreach (double[] together in wavelengthsNm.GroupBy(nm => BandList.BandAt(info, nm), (_, group) => group.ToArray()))
        {
            if (together is [var firstNm, var secondNm, ..])
            {
                throw info.Refusal(
                    Invariant($"the index needs {firstNm} and {secondNm} nm, which fall in the same band"),
                    "Keep finer bands, or choose wavelengths that lie further apart.");
            }
        }
    }

    /// <summary>"1" for a ratio, the cube's own unit for a sum or difference of bands, and otherwise none.</summary>
    private static string? UnitOf(List<FormulaStep> steps, string? unit)
    {
        // The power of the cube's unit that each value has; NaN where it has no single one.
        var powers = new Stack<double>();
        double Alike(double first, double second) => first == second ? first : double.NaN;
        foreach (FormulaStep step in steps)
        {
            powers.Push(step.Instruction.Operation switch
            {
                Operation.PushBand => unit == "1" ? 0 : 1,
                Operation.PushNumber => 0,
                Operation.Add or Operation.Subtract => Alike(powers.Pop(), powers.Pop()),
                Operation.Multiply => powers.Pop() + powers.Pop(),
                Operation.Divide => -powers.Pop() + powers.Pop(),
                Operation.Negate or Operation.Abs => powers.Pop(),
                Operation.Sqrt => powers.Pop() / 2,
                Operation.Power => Alike(0, Alike(powers.Pop(), powers.Pop())),
                _ => Alike(0, powers.Pop()),
            });
        }

        return powers.Pop() switch { 0 => "1", 1 => unit, _ => null };
    }

    private IEnumerable<Warning> Doubts(CubeInfo info)
    {
        if (info.Quantity == Quantity.Counts)
        {
            yield return new Warning(
                "index-of-counts",
                $"The index is of raw counts, so it also shows the sensor's response. Give {InputKeys.Calibration}.");
        }
        else if (info.Quantity == Quantity.Radiance && Named is { Name: ['n', 'd', ..] })
        {
            yield return new Warning(
                "index-of-radiance",
                $"{Name} is defined on reflectance, and is shifted on radiance. Give {Reflectance.SwitchKey}.");
        }
    }
}
