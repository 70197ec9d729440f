\\ Prints wide-extension.json: the curve of testdata/params/cyclotomic-genus2.json over
\\ F_{p^2}, where p is too large for the narrow form of package extension.
\\ From tools/search: gp -q -s 1G ../../tools/ctcheck/testdata/wide-extension.gp < /dev/null
read("paramfile.gp");
w = ffgen(Mod(1, 4294967291) * (z^2 + 1), 'z);
small = x^4 - 14613*x^3 + 894712913*x^2 - 62762357023383*x + 18446744030759878681;
print(paramfile("cyclotomic", 2, w, 0, 275761155, 2147450877, charpoly(Mod(x, small)^2), subst(small, x, 1)));
