\\ Writes orders.txt: gp -q -f orders.gp < /dev/null > orders.txt
\\ A row is: quick, slow or gp; the field; [f, h]; the order; what is special.
default(parisizemax, 10^9);
row(speed, p, m, text, note) = {
  my(name = if(m, Str("F_", p, "[z]/(", m, ")"), Str("F_", p)), w = ffgen(Mod(1, p) * if(m, m, 'z), 'z));
  my(c = subst(text, 'z, w) * w^0, F = 4 * c[1] + c[2]^2, order);
  order = if(poldegree(F) == 3, my(a = pollead(F)); ellcard(ellinit([0, polcoef(F, 2), 0, a * polcoef(F, 1), a^2 * polcoef(F, 0)])),
    subst(hyperellcharpoly(F), x, 1));
  print(speed, "; ", name, "; ", text, "; ", order, "; ", note);
}
row("quick", 7, 0, [x^6 + x + 1, 0], "even degree");
row("quick", 101, 0, [x^5 + 3*x + 7, x^3 + 1], "a term in y, of degree g + 1");
row("quick", 1009, 0, [5*x^5 + 3*x^4 + 7, x], "not monic");
row("quick", 1009, 0, [x^4 + 3*x - 4, 0], "a quartic");
row("quick", 1000003, 0, [2*x^3 + 3*x + 7, 0], "genus 1");
row("quick", 66047, 0, [x^3 + x, 0], "supersingular");
row("quick", 257, z^2 + 3, [x^3 + 1, 0], "genus 1, a square of a cyclic group");
row("quick", 1279, 0, [x^5 + 1, 0], "two factors of order q + 1");
row("quick", 8191, 0, [x^5 + x, 0], "a group of order 2^26");
row("quick", 29, z^2 + 2, [x^5 + 1, 0], "four factors of order 30");
row("quick", 23, z^2 + 1, [x^5 + x, 0], "four factors of order 24");
row("quick", 3, z^7 + 2*z^2 + 1, [x^5 + z*x^2 + x + z^3 + 1, 0], "characteristic 3");
row("quick", 43, 0, [x^7 + 3*x^2 + 5, 0], "genus 3, with several multiples in the interval");
row("quick", 83, 0, [x^7 + 1, 0], "three factors of order q + 1");
row("quick", 1031, 0, [3*x^8 + x^3 + x, 0], "genus 3, even degree");
row("quick", 3, 0, [x^9 + x^7 + x^5 + x, 0], "genus 4 over the least field");
row("quick", 31, 0, [x^9 + 2*x^2 + 5, 0], "genus 4");
row("slow", 5, 0, [x^11 + x^4 + 2, 0], "genus 5");
row("slow", 3, 0, [x^15 + x^2 + 2, 0], "genus 7");
row("slow", 251, 0, [x^9 + x + 1, 0], "genus 4");
row("slow", 2^64 - 59, 0, [x^3 + 2*x + 3, 0], "the limit in genus 1");
row("slow", 4093, z^2 + 2, [x^5 + z*x + 1, 0], "the limit in genus 2 over an extension");
row("slow", 127, z^2 + 1, [x^7 + z*x + 1, 0], "the limit in genus 3 over an extension");
row("slow", 16381, 0, [x^7 + 2*x + 1, 0], "genus 3");
row("gp", 5, z^17 + z^2 + 2*z + 4, [3*x^5 + x^3 + z*x + 1, 0], "beyond a search");
