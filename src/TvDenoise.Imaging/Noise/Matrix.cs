using System.Numerics;
using System.Runtime.CompilerServices;

namespace TvDenoise.Imaging;

/// <summary>Products of small matrices in row-major order.</summary>
internal static unsafe class Matrix
{
    /// <summary>The vectors of the product that are summed at once, so that each load serves several.</summary>
    private const int Sums = 8;

    /// <summary>
    /// Multiplies some rows of <paramref name="side"/> numbers by a square matrix of that side.
    /// </summary>
    /// <param name="leftStride">The distance between the rows on the left. The product's rows lie end to end.</param>
    /// <param name="rows">A multiple of 8.</param>
    [MethodImpl(Jit.Hot)]
    public static void Multiply(float* left, nint leftStride, int rows, float* right, nint side, float* product)
    {
        if (side < Vector<float>.Count || !Vector.IsHardwareAccelerated)
        {
            MultiplyOneByOne(left, leftStride, rows, right, side, product);
            return;
        }

        bool isWide = side >= 2 * Vector<float>.Count;
        int rowsAtOnce = isWide ? Sums / 2 : Sums;
        for (nint row = 0; row < rows; row += rowsAtOnce)
        {
            float* rowsOnLeft = left + (row * leftStride);
            float* target = product + (row * side);
            if (!isWide)
                MultiplyTallPanel(rowsOnLeft, leftStride, right, side, target);
            for (nint column = 0; isWide && column < side; column += 2 * Vector<float>.Count)
                MultiplyWidePanel(rowsOnLeft, leftStride, right + column, side, target + column);
        }
    }

    /// <summary>Adds <paramref name="factor"/> times each number of the source to the target.</summary>
    [MethodImpl(Jit.Inline)]
    public static void AddScaled(float* target, float* source, float factor, int count)
    {
        int index = 0;
        var factors = new Vector<float>(factor);
        for (; Vector.IsHardwareAccelerated && index + Vector<float>.Count <= count; index += Vector<float>.Count)
            Store(target + index, Load(target + index) + (factors * Load(source + index)));
        for (; index < count; index++)
            target[index] += factor * source[index];
    }

    [MethodImpl(Jit.Inline)]
    public static Vector<float> Load(float* source) => Unsafe.ReadUnaligned<Vector<float>>(source);

    [MethodImpl(Jit.Inline)]
    public static void Store(float* target, Vector<float> value) => Unsafe.WriteUnaligned(target, value);

    /// <summary>Four rows of two vectors.</summary>
    [MethodImpl(Jit.Inline)]
    private static void MultiplyWidePanel(float* left, nint stride, float* right, nint side, float* product)
    {
        Vector<float> first0 = default, first1 = default, first2 = default, first3 = default;
        Vector<float> second0 = default, second1 = default, second2 = default, second3 = default;
        nint twice = 2 * stride;
        nint thrice = 3 * stride;
        for (float* end = left + side; left < end; left++, right += side)
        {
            Vector<float> first = Load(right);
            Vector<float> second = Load(right + Vector<float>.Count);
            var factor = new Vector<float>(left[0]);
            first0 += first * factor;
            second0 += second * factor;
            factor = new Vector<float>(left[stride]);
            first1 += first * factor;
            second1 += second * factor;
            factor = new Vector<float>(left[twice]);
            first2 += first * factor;
            second2 += second * factor;
            factor = new Vector<float>(left[thrice]);
            first3 += first * factor;
            second3 += second * factor;
        }

        StorePair(product, first0, second0);
        StorePair(product + side, first1, second1);
        StorePair(product + (2 * side), first2, second2);
        StorePair(product + (3 * side), first3, second3);
    }

    [MethodImpl(Jit.Inline)]
    private static void StorePair(float* target, Vector<float> first, Vector<float> second)
    {
        Store(target, first);
        Store(target + Vector<float>.Count, second);
    }

    /// <summary>Eight rows of one vector.</summary>
    [MethodImpl(Jit.Inline)]
    private static void MultiplyTallPanel(float* left, nint stride, float* right, nint side, float* product)
    {
        Vector<float> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
        Vector<float> sum4 = default, sum5 = default, sum6 = default, sum7 = default;
        float* lower = left + (4 * stride);
        nint twice = 2 * stride;
        nint thrice = 3 * stride;
        for (float* end = left + side; left < end; left++, lower++, right += side)
        {
            Vector<float> factor = Load(right);
            sum0 += factor * new Vector<float>(left[0]);
            sum1 += factor * new Vector<float>(left[stride]);
            sum2 += factor * new Vector<float>(left[twice]);
            sum3 += factor * new Vector<float>(left[thrice]);
            sum4 += factor * new Vector<float>(lower[0]);
            sum5 += factor * new Vector<float>(lower[stride]);
            sum6 += factor * new Vector<float>(lower[twice]);
            sum7 += factor * new Vector<float>(lower[thrice]);
        }

        Store(product, sum0);
        Store(product + side, sum1);
        Store(product + (2 * side), sum2);
        Store(product + (3 * side), sum3);
        Store(product + (4 * side), sum4);
        Store(product + (5 * side), sum5);
        Store(product + (6 * side), sum6);
        Store(product + (7 * side), sum7);
    }

    [MethodImpl(Jit.Hot)]
    private static void MultiplyOneByOne(
        float* left, nint leftStride, int rows, float* right, nint side, float* product)
    {
        for (nint row = 0; row < rows; row++, left += leftStride, product += side)
        {
            for (nint column = 0; column < side; column++)
            {
                float sum = 0;
                for (nint term = 0; term < side; term++)
                    sum += left[term] * right[(term * side) + column];
                product[column] = sum;
            }
        }
    }
}
