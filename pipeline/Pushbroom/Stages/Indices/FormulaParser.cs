using System.Globalization;
using System.Text.RegularExpressions;
using Pushbroom.Cubes;
using Pushbroom.Kernels;

namespace Pushbroom.Stages;

/// <summary>A step of a formula. A band that is named by its wavelength has no index until the formula meets a cube.</summary>
internal sealed record FormulaStep(Instruction Instruction, double? WavelengthNm = null);

/// <summary>Reads a formula such as <c>(780nm - 665nm) / (780nm + 665nm)</c> into postfix order, by recursive descent.</summary>
internal sealed partial class FormulaParser
{
    private const string Syntax =
        "A formula has bands such as 665nm or b12, numbers, + - * / ^, brackets, and abs, sqrt, exp, ln and log10.";

    private static readonly Dictionary<string, Operation> Functions = new()
    {
        ["abs"] = Operation.Abs,
        ["sqrt"] = Operation.Sqrt,
        ["exp"] = Operation.Exp,
        ["ln"] = Operation.Ln,
        ["log10"] = Operation.Log10,
    };

    private readonly Queue<string> words;
    private readonly List<FormulaStep> steps = [];
    private readonly OptionKey key;

    private FormulaParser(string text, OptionKey key)
    {
        // Formulas that are pasted from papers have typeset signs.
        string plain = text.ToLowerInvariant().Replace('−', '-').Replace('–', '-').Replace('×', '*');
        words = new Queue<string>(Word().Matches(plain).Select(match => match.Value == "**" ? "^" : match.Value));
        this.key = key;
    }

    /// <exception cref="OptionException">It is no formula, or uses no band. The message names <paramref name="key"/>.</exception>
    public static List<FormulaStep> Parse(string text, OptionKey key)
    {
        if (text.Length > BandArithmetic.MostInstructions)
        {
            throw key.Refusal(Invariant($"has {text.Length} characters, but may have {BandArithmetic.MostInstructions}."));
        }

        var parser = new FormulaParser(text, key);
        parser.Sum();
        if (parser.words.Count > 0)
        {
            throw parser.Unexpected("an operator");
        }

        return parser.steps.Exists(step => step.Instruction.Operation == Operation.PushBand)
            ? parser.steps
            : throw key.Refusal($"uses no band. {Syntax}");
    }

    [GeneratedRegex(@"([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?(\s*nm)?|[a-z][a-z0-9]*|\*\*|\S")]
    private static partial Regex Word();

    private void Sum()
    {
        Product();
        while (Take("+", "-") is { } sign)
        {
            Product();
            Add(sign == "+" ? Operation.Add : Operation.Subtract);
        }
    }

    private void Product()
    {
        Signed();
        while (Take("*", "/") is { } sign)
        {
            Signed();
            Add(sign == "*" ? Operation.Multiply : Operation.Divide);
        }
    }

    /// <summary>A power binds more tightly than a sign, and groups from the right.</summary>
    private void Signed()
    {
        if (Take("-") is not null)
        {
            Signed();
            Add(Operation.Negate);
            return;
        }

        Operand();
        if (Take("^") is not null)
        {
            Signed();
            Add(Operation.Power);
        }
    }

    private void Operand()
    {
        if (Take([.. Functions.Keys]) is { } function)
        {
            Bracketed();
            Add(Functions[function]);
        }
        else if (words.TryPeek(out string? word) && word == "(")
        {
            Bracketed();
        }
        else
        {
            steps.Add(Value(word ?? "") ?? throw Unexpected("a band or a number"));
            words.Dequeue();
        }
    }

    private static FormulaStep? Value(string word) => word switch
    {
        _ when BandList.WavelengthNm(word) is { } nm => new(new Instruction(Operation.PushBand), nm),
        ['b', .. var digits] when int.TryParse(digits, CultureInfo.InvariantCulture, out int band) =>
            new(new Instruction(Operation.PushBand, band)),
        _ when float.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out float number)
            && float.IsFinite(number) => new(new Instruction(Operation.PushNumber, Number: number)),
        _ => null,
    };

    private void Bracketed()
    {
        _ = Take("(") ?? throw Unexpected("'('");
        Sum();
        _ = Take(")") ?? throw Unexpected("')'");
    }

    private string? Take(params string[] wanted) =>
        words.TryPeek(out string? next) && wanted.Contains(next) ? words.Dequeue() : null;

    private void Add(Operation operation) => steps.Add(new FormulaStep(new Instruction(operation)));

    private OptionException Unexpected(string wanted) =>
        key.Refusal($"{(words.TryPeek(out string? found) ? $"has '{found}'" : "ends")} where {wanted} should be. {Syntax}");
}
