import type { Flat, Unnamed } from '../schema/types.js'

// The first two tests let a generic path be read by its constraint: `${Base}/:id` has an `id`.
/**
 * The parameters of a path.
 *
 * @example
 * type Params = PathParams<'/users/:id(int)'> // { id: number }
 */
export type PathParams<Path extends string> = Path extends unknown
  ? 'any text' extends Path
    ? AnyParams
    : Path extends Intricate
      ? Flat<Groups<Unescaped<Path>>>
      : Path extends `${string}:${infer Rest}`
        ? Rest extends `${string}:${string}`
          ? Flat<Names<Path>>
          : Named<Rest, string>
        : {}
  : never

/** The parameters of a path that may be any string. */
export type AnyParams = Record<string, string | string[] | number | undefined>

/** A path with a wildcard, an optional part or an escape. */
type Intricate = `${string}${'*' | '{'}${string}` | `${string}\\${string}`

/**
 * A path under a prefix. It is exported for the declarations of a generic function.
 *
 * @example
 * type Path = JoinPaths<'/v1/', '/users'> // '/v1/users'
 */
export type Join<Prefix extends string, Path extends string> = Prefix extends '' | '/'
  ? Path extends ''
    ? '/'
    : Path
  : Prefix extends `${infer Start}/`
    ? Join<Start, Path>
    : Path extends '/'
      ? Prefix
      : `${Prefix}${Path}`

type Unescaped<Path extends string> = Path extends `${infer Before}\\${string}${infer After}`
  ? `${Before}/${Unescaped<After>}`
  : Path

// Everything inside braces, at any depth, is optional.
type Groups<Path extends string> = Path extends `${infer Before}{${infer Rest}`
  ? Names<Before> & Inside<Rest, [0]>
  : Names<Path>

type Inside<Path extends string, Depth extends 0[]> = Depth extends [0, ...infer Outer extends 0[]]
  ? Path extends `${infer Before}}${infer After}`
    ? Before extends `${infer Start}{${infer Nested}`
      ? Partial<Names<Start>> & Inside<`${Nested}}${After}`, [...Depth, 0]>
      : Partial<Names<Before>> & Inside<After, Outer>
    : unknown
  : Groups<Path>

type Names<Path extends string> = Marked<Path, ':', string> & Marked<Path, '*', string[]>

/** The parameters that start with `Mark`, each of the type `Value`. */
type Marked<
  Path extends string,
  Mark extends string,
  Value,
> = Path extends `${string}${Mark}${infer Rest}`
  ? Named<Rest, Value> & Marked<Rest, Mark, Value>
  : unknown

/** The parameter whose name `Rest` starts with. Only a name that punctuation ends is scanned. */
type Named<Rest extends string, Value> = Rest extends Punctuated
  ? Rest extends `"${infer Name}"${infer After}`
    ? Param<Name, After, Value>
    : Scan<Rest, '', Value>
  : { [Key in Rest]: Value }

type Punctuated = `${string}${Stop}${string}` | `"${string}`

type Scan<
  Rest extends string,
  Name extends string,
  Value,
> = Rest extends `${infer Next}${infer After}`
  ? Next extends Stop
    ? Param<Name, Rest, Value>
    : Scan<After, `${Name}${Next}`, Value>
  : Param<Name, Rest, Value>

type Param<Name extends string, After, Value> = Unnamed<{
  [Key in Name]: After extends `(int)${string}` ? number : Value
}>

// prettier-ignore
type Stop = '/' | '.' | '-' | '(' | ':' | '*' | ',' | ';' | '@' | '~' | '=' | '&' | '%' | '|' | '^' | "'" | ' '
