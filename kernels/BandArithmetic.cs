namespace Pushbroom.Kernels;

/// <summary>What one step of a formula does to a stack of values.</summary>
internal enum Operation
{
    PushBand,
    PushNumber,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Negate,
    Abs,
    Sqrt,
    Exp,
    Ln,
    Log10,
}

/// <summary>One step of a formula in postfix order. Only the pushes have an operand.</summary>
internal readonly record struct Instruction(Operation Operation, int Band = 0, float Number = 0);

/// <summary>Works out a formula of some bands for every pixel, sixteen pixels at a time.</summary>
internal static class BandArithmetic
{
    public const int MostInstructions = 1000;

    /// <summary>A result that is not finite, as after a division by zero or from a missing band, is NaN.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Evaluate(ReadOnlySpan<float> spectra, int bands, ReadOnlySpan<Instruction> formula, Span<float> results)
    {
        Lanes.Require(spectra.Length == results.Length * bands && formula.Length is > 0 and <= MostInstructions);
        Span<Vector512<float>> stack = stackalloc Vector512<float>[formula.Length];
        for (int first = 0; first < results.Length; first += Lanes.Floats)
        {
            int pixels = Math.Min(Lanes.Floats, results.Length - first);
            int top = -1;
            foreach (Instruction step in formula)
            {
                switch (step.Operation)
                {
                    case Operation.PushBand:
                        Gather(spectra[(first * bands + step.Band)..], bands, LanesOf(stack, ++top)[..pixels]);
                        break;
                    case Operation.PushNumber:
                        stack[++top] = Vector512.Create(step.Number);
                        break;
                    case <= Operation.Power:
                        top--;
                        stack[top] = Binary(step.Operation, stack[top], stack[top + 1]);
                        break;
                    default:
                        stack[top] = Unary(step.Operation, stack[top]);
                        break;
                }
            }

            stack[0] = Vector512.ConditionalSelect(Vector512.IsFinite(stack[0]), stack[0], Vector512.Create(float.NaN));
            LanesOf(stack, 0)[..pixels].CopyTo(results[first..]);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Span<float> LanesOf(Span<Vector512<float>> stack, int place) =>
        MemoryMarshal.Cast<Vector512<float>, float>(stack.Slice(place, 1));

    [MethodImpl(Lanes.Inline)]
    private static void Gather(ReadOnlySpan<float> values, int stride, Span<float> lanes)
    {
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            lanes[lane] = values[lane * stride];
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<float> Binary(Operation operation, Vector512<float> left, Vector512<float> right) => operation switch
    {
        Operation.Add => left + right,
        Operation.Subtract => left - right,
        Operation.Multiply => left * right,
        Operation.Divide => left / right,
        _ => LaneByLane(operation, left, right),
    };

    [MethodImpl(Lanes.Inline)]
    private static Vector512<float> Unary(Operation operation, Vector512<float> value) => operation switch
    {
        Operation.Negate => -value,
        Operation.Abs => Vector512.Abs(value),
        Operation.Sqrt => Vector512.Sqrt(value),
        _ => LaneByLane(operation, value, value),
    };

    /// <summary>The runtime's vector forms of these functions round differently from one processor to another.</summary>
    private static Vector512<float> LaneByLane(Operation operation, Vector512<float> left, Vector512<float> right)
    {
        Span<float> results = stackalloc float[Lanes.Floats];
        for (int lane = 0; lane < results.Length; lane++)
        {
            results[lane] = (float)(operation switch
            {
                Operation.Exp => Math.Exp(left[lane]),
                Operation.Ln => Math.Log(left[lane]),
                Operation.Log10 => Math.Log10(left[lane]),
                _ => float.IsNaN(left[lane] + right[lane]) ? double.NaN : Math.Pow(left[lane], right[lane]),
            });
        }

        return Vector512.Create<float>(results);
    }
}
