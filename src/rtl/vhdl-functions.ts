import type { LibraryNames, VhdlScope } from './vhdl-scope.ts';

type Template = (name: string, library: LibraryNames) => string;

/** The functions that written VHDL declares when it needs them. None of them can fail or warn. */
const TEMPLATES = {
  to_logic: (name, { boolean, std_logic }) => `
function ${name}(condition : ${boolean}) return ${std_logic} is
begin
  if condition then return '1'; else return '0'; end if;
end function;`,

  known: (name, { unsigned, to_x01 }) => `
-- An input that is not driven counts as 0, so that idle arithmetic raises no warnings.
function ${name}(value : ${unsigned}) return ${unsigned} is
  variable result : ${unsigned}(value'range) := (others => '0');
begin
  for i in value'range loop
    if ${to_x01}(value(i)) = '1' then result(i) := '1'; end if;
  end loop;
  return result;
end function;`,

  gated: (name, { std_logic, unsigned }) => `
-- One way of a multiplexer.
function ${name}(enable : ${std_logic}; value : ${unsigned}) return ${unsigned} is
  constant enables : ${unsigned}(value'range) := (others => enable);
begin
  return value and enables;
end function;`,

  at_most: (name, { unsigned, integer, to_integer }) => `
function ${name}(value : ${unsigned}; limit : ${integer}) return ${integer} is
begin
  if value > limit then return limit; else return ${to_integer}(value); end if;
end function;`,

  in_range: (name, { integer }) => `
-- Between results, the bits of an output may be no value of its type.
function ${name}(value, low, high : ${integer}) return ${integer} is
begin
  if value < low or value > high then return low; else return value; end if;
end function;`,

  unsigned_div: (name, { unsigned }) => division(name, unsigned, `return not b;`, 'return a / b;'),
  unsigned_rem: (name, { unsigned }) => division(name, unsigned, 'return a;', 'return a rem b;'),
  signed_div: (name, { signed }) =>
    division(name, signed, `if a < 0 then return -(not b); else return not b; end if;`, 'return a / b;'),
  signed_rem: (name, { signed }) => division(name, signed, 'return a;', 'return a rem b;'),
} satisfies Record<string, Template>;

function division(name: string, type: string, byZero: string, otherwise: string): string {
  return `
-- By zero, this gives what the divider's gates give.
function ${name}(a, b : ${type}) return ${type} is
begin
  if b = 0 then
    ${byZero}
  else
    ${otherwise}
  end if;
end function;`;
}

/** The name by which to call a function, which is declared in the scope if it was not yet. */
export function vhdlFunction(scope: VhdlScope, kind: keyof typeof TEMPLATES): string {
  return scope.declare(kind, (name) => TEMPLATES[kind](name, scope.library).trim().split('\n'));
}
