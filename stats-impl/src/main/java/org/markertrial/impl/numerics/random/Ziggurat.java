package org.markertrial.impl.numerics.random;

/** Exponential draws by the ziggurat method of Marsaglia and Tsang (2000), with 256 layers of equal area. */
final class Ziggurat {
    private static final int LAYERS = 256;

    /** Where the tail begins: the value for which the top layer ends exactly at the density's peak. */
    private static final double TAIL = 7.69711747013105;

    private static final double[] WIDTH = new double[LAYERS + 1];
    private static final double[] HEIGHT = new double[LAYERS + 1];

    static {
        WIDTH[0] = TAIL + 1;
        WIDTH[1] = TAIL;
        HEIGHT[1] = StrictMath.exp(-TAIL);
        double area = WIDTH[0] * HEIGHT[1];
        for (int layer = 2; layer < LAYERS; layer++) {
            HEIGHT[layer] = HEIGHT[layer - 1] + area / WIDTH[layer - 1];
            WIDTH[layer] = -StrictMath.log(HEIGHT[layer]);
        }
        HEIGHT[LAYERS] = 1;
    }

    private Ziggurat() {}

    static double exponential(Draws draws) {
        long bits = draws.bits();
        int layer = (int) bits & (LAYERS - 1);
        double x = (bits >>> 11) * 0x1p-53 * WIDTH[layer];
        return x < WIDTH[layer + 1] ? x : edge(draws, layer, x);
    }

    private static double edge(Draws draws, int layer, double x) {
        if (layer == 0) {
            return TAIL + exponential(draws);
        }
        double up = draws.uniform();
        double height = HEIGHT[layer] + up * (HEIGHT[layer + 1] - HEIGHT[layer]);
        // The density lies above its tangent and below its chord, which settles most points without an exponential.
        boolean under = height < HEIGHT[layer] * (1 + WIDTH[layer] - x)
                || (up * (WIDTH[layer] - WIDTH[layer + 1]) < WIDTH[layer] - x && height < StrictMath.exp(-x));
        return under ? x : exponential(draws);
    }
}
