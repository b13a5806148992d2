SELECT * FROM VALUES
  (true, -128Y, -32768S, -2147483648, 9223372036854775807L, CAST(-1234567.89 AS DECIMAL(9,2)),
   CAST(123456789012345.678 AS DECIMAL(18,3)), CAST(-123456789012345678901234.5678 AS DECIMAL(38,4)),
   0.5F, -1.25E300, 'Zürich', X'61FF', DATE '1969-12-31', TIMESTAMP '1969-12-31 23:59:58.000001',
   TIMESTAMP_NTZ '2024-03-05 06:07:08.123456', array(array(1, NULL), array()), map('k', 2),
   named_struct('a', 'x', 'b', array(3))),
  (NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL,
   NULL, NULL),
  (false, 127Y, 1S, 2147483647, -9223372036854775808L, 0, 0, 1, 0F, 0D, 'Zürichsee', X'',
   DATE '9999-12-31', TIMESTAMP '2262-04-12 00:00:00', TIMESTAMP_NTZ '1900-01-01 00:00:00', array(),
   map(), named_struct('a', NULL, 'b', NULL))
AS t(flag, tiny, small, whole, big, price, amount, wide, single, ratio, label, bytes, day, instant,
     moment, lists, pairs, struct)
