// Compiles only while a program written against the release's types would. `release_test.ts` checks it.
import type * as Old from "./f1b318d/mod.d.ts";
import type * as Now from "../../mod.ts";

type Holds<T extends true> = T;
type KeysOf<T> = T extends unknown ? keyof T : never;

/** A value of the old type is still taken, and no key is gone. */
type Taken<Then, Today> = [Then, KeysOf<Then>] extends [Today, KeysOf<Today>] ? true : false;
/** A value of today's type can still be used as the old one, and no key is gone. */
type Given<Then, Today> = [Today, KeysOf<Then>] extends [Then, KeysOf<Today>] ? true : false;
type Same<Then, Today> = Taken<Then, Today> extends true ? Given<Then, Today> : false;

export const values: typeof Old = {} as typeof Now;

export type Types = [
  Holds<Taken<Old.AddFieldOptions, Now.AddFieldOptions>>,
  Holds<Taken<Old.AddGroupOptions, Now.AddGroupOptions>>,
  Holds<Same<Old.BoundaryCode, Now.BoundaryCode>>,
  Holds<Same<Old.CellBlock, Now.CellBlock>>,
  Holds<Same<Old.CellType, Now.CellType>>,
  Holds<Taken<Old.CheckOptions, Now.CheckOptions>>,
  Holds<Given<Old.CheckResult, Now.CheckResult>>,
  Holds<Taken<Old.ConvertOptions, Now.ConvertOptions>>,
  Holds<Same<Old.Curve, Now.Curve>>,
  Holds<Same<Old.Data, Now.Data>>,
  Holds<Given<Old.Description, Now.Description>>,
  Holds<Taken<Old.DiffOptions, Now.DiffOptions>>,
  Holds<Given<Old.DiffResult, Now.DiffResult>>,
  Holds<Same<Old.Dimension, Now.Dimension>>,
  Holds<Same<Old.Extra, Now.Extra>>,
  Holds<Same<Old.Field, Now.Field>>,
  Holds<Same<Old.FieldKind, Now.FieldKind>>,
  Holds<Same<Old.FieldPlace, Now.FieldPlace>>,
  Holds<Taken<Old.FilterOptions, Now.FilterOptions>>,
  Holds<Same<Old.Finding, Now.Finding>>,
  Holds<Same<Old.FixedBlock, Now.FixedBlock>>,
  Holds<Same<Old.FixedCellType, Now.FixedCellType>>,
  Holds<Taken<Old.FlattenOptions, Now.FlattenOptions>>,
  Holds<Given<Old.GmfKeyword, Now.GmfKeyword>>,
  Holds<Given<Old.GmfKeywordInfo, Now.GmfKeywordInfo>>,
  Holds<Same<Old.Grid, Now.Grid>>,
  Holds<Same<Old.Group, Now.Group>>,
  Holds<Same<Old.Ids, Now.Ids>>,
  Holds<Taken<Old.Input, Now.Input>>,
  Holds<Same<Old.Link, Now.Link>>,
  Holds<Same<Old.Members, Now.Members>>,
  Holds<Taken<Old.MergeOptions, Now.MergeOptions>>,
  Holds<Same<Old.Mesh, Now.Mesh>>,
  Holds<Taken<Old.OrientOptions, Now.OrientOptions>>,
  Holds<Taken<Old.Output, Now.Output>>,
  Holds<Same<Old.Piece, Now.Piece>>,
  Holds<Taken<Old.Pipeline, Now.Pipeline>>,
  Holds<Taken<Old.PipelineStep, Now.PipelineStep>>,
  Holds<Same<Old.Points, Now.Points>>,
  Holds<Same<Old.PolygonBlock, Now.PolygonBlock>>,
  Holds<Same<Old.PolyhedronBlock, Now.PolyhedronBlock>>,
  Holds<Same<Old.Range, Now.Range>>,
  Holds<Taken<Old.ReadOptions, Now.ReadOptions>>,
  Holds<Taken<Old.RenameOptions, Now.RenameOptions>>,
  Holds<Taken<Old.RenumberOptions, Now.RenumberOptions>>,
  Holds<Same<Old.Reporter, Now.Reporter>>,
  Holds<Taken<Old.RunOptions, Now.RunOptions>>,
  Holds<Given<Old.RunResult, Now.RunResult>>,
  Holds<Same<Old.Series<number>, Now.Series<number>>>,
  Holds<Same<Old.Shape, Now.Shape>>,
  Holds<Same<Old.Spare, Now.Spare>>,
  Holds<Given<Old.Spot, Now.Spot>>,
  Holds<Given<Old.SpottedFinding, Now.SpottedFinding>>,
  Holds<Taken<Old.StepFunction, Now.StepFunction>>,
  Holds<Given<Old.StepResult, Now.StepResult>>,
  Holds<Taken<Old.TagOptions, Now.TagOptions>>,
  Holds<Same<Old.TimeStep, Now.TimeStep>>,
  Holds<Given<Old.Tools, Now.Tools>>,
  Holds<Taken<Old.TransformOptions, Now.TransformOptions>>,
  Holds<Same<Old.Values, Now.Values>>,
  Holds<Taken<Old.ViewOptions, Now.ViewOptions>>,
  Holds<Taken<Old.WarningOptions, Now.WarningOptions>>,
  Holds<Taken<Old.WeldOptions, Now.WeldOptions>>,
  Holds<Taken<Old.WriteOptions, Now.WriteOptions>>,
  Holds<Given<Old.WriteResult, Now.WriteResult>>,
];
