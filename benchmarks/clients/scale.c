float nondet_float(void);

int main(void) {
  float x = nondet_float();
  __CPROVER_assume(1.0f <= x && x <= 100.0f);
  float half = x / 2.0f;
  __CPROVER_assert(0.5f <= half && half <= 50.0f, "in range");
  __CPROVER_assert(half < 50.0f, "too tight");
}
