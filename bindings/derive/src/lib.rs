//! `#[derive(Arbitrary)]`. Use it through the feature `derive` of `vppart`.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{
    Attribute, Data, DataEnum, DeriveInput, Error, Expr, Field, Fields, Ident, Result, Variant,
    ext::IdentExt, parse_macro_input, parse_quote, spanned::Spanned,
};

/// Makes `any` give values of a struct or an enum. A failure shrinks toward the first variant.
///
/// | Attribute | On | Gives |
/// |---|---|---|
/// | `#[vppart(range = 1..=9)]` | a field | a number or a `Duration` in the range, or a `String` or a `Vec` of such a length |
/// | `#[vppart(input = matching("id", "[a-z]+"))]` | a field | the values of any input |
/// | `#[vppart(weight = 3)]` | a variant | its chance, where any other has the weight 1 |
#[proc_macro_derive(Arbitrary, attributes(vppart))]
pub fn derive_arbitrary(item: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let item = parse_macro_input!(item as DeriveInput);
    implementation(item).unwrap_or_else(Error::into_compile_error).into()
}

/// A variable of the generated code, which an expression in an attribute cannot see.
fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

fn implementation(
    DeriveInput { ident, mut generics, data, attrs, .. }: DeriveInput,
) -> Result<TokenStream> {
    setting(&attrs, &[])?;
    let name = local("name");
    let input = match &data {
        Data::Struct(data) => {
            of_fields(quote!(composite), quote!(#name), quote!(Self), &data.fields)?
        }
        Data::Enum(data) => of_enum(&ident, data)?,
        Data::Union(_) => {
            return Err(Error::new(ident.span(), "Arbitrary cannot be derived for a union"));
        }
    };
    for parameter in generics.type_params_mut() {
        parameter.bounds.push(parse_quote!(::vppart::input::Arbitrary));
    }
    let (parameters, arguments, bounds) = generics.split_for_impl();
    Ok(quote! {
        #[automatically_derived]
        impl #parameters ::vppart::input::Arbitrary for #ident #arguments #bounds {
            fn input(#name: &str) -> ::vppart::input::Input<Self> {
                #input
            }
        }
    })
}

/// Variants that mention the enum are the branches of a recursion, which get rarer with depth.
fn of_enum(enum_name: &Ident, data: &DataEnum) -> Result<TokenStream> {
    if data.variants.is_empty() {
        return Err(Error::new(enum_name.span(), "an enum with no variants has no values"));
    }
    let is_branch = |variant: &&Variant| {
        variant.fields.iter().any(|field| mentions(field.ty.to_token_stream(), enum_name))
    };
    let (branches, leaves): (Vec<_>, Vec<_>) = data.variants.iter().partition(is_branch);
    if branches.is_empty() || leaves.is_empty() {
        return of_variants(&[leaves, branches].concat());
    }
    let (leaves, branches) = (of_variants(&leaves)?, of_variants(&branches)?);
    let name = local("name");
    Ok(quote!(::vppart::input::recursive(#name, #leaves, |_| #branches)))
}

fn mentions(tokens: TokenStream, name: &Ident) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == *name || ident == "Self",
        TokenTree::Group(group) => mentions(group.stream(), name),
        _ => false,
    })
}

fn of_variants(variants: &[&Variant]) -> Result<TokenStream> {
    let (mut inputs, mut weights) = (Vec::new(), Vec::new());
    for Variant { ident, fields, attrs, .. } in variants {
        let label = ident.unraw().to_string();
        inputs.push(of_fields(
            quote!(derived::fields),
            quote!(#label),
            quote!(Self::#ident),
            fields,
        )?);
        weights.push(setting(attrs, &["weight"])?.map(|(_, weight)| weight));
    }
    let name = local("name");
    if weights.iter().all(Option::is_none) {
        return Ok(quote!(::vppart::input::one_of(#name, [#(#inputs),*])));
    }
    let weights = weights.into_iter().map(|weight| weight.unwrap_or_else(|| parse_quote!(1)));
    Ok(quote!(::vppart::input::weighted(#name, [#((#weights, #inputs)),*])))
}

fn of_fields(
    function: TokenStream,
    name: TokenStream,
    constructor: TokenStream,
    fields: &Fields,
) -> Result<TokenStream> {
    let members: Vec<_> = fields.members().collect();
    let variables: Vec<_> =
        (0..fields.len()).map(|place| format_ident!("__input{place}")).collect();
    let inputs = fields
        .iter()
        .enumerate()
        .map(|(place, field)| of_field(place, field))
        .collect::<Result<Vec<_>>>()?;
    Ok(quote!({
        #(let #variables = #inputs;)*
        ::vppart::input::#function(#name, move |_draw| {
            ::core::option::Option::Some(#constructor { #(#members: _draw.take(&#variables)?),* })
        })
    }))
}

fn of_field(place: usize, Field { ident, ty, attrs, .. }: &Field) -> Result<TokenStream> {
    let name = ident.as_ref().map_or(place.to_string(), |ident| ident.unraw().to_string());
    Ok(match setting(attrs, &["range", "input"])? {
        Some((key, range)) if key == "range" => {
            quote_spanned!(ty.span()=> <#ty as ::vppart::input::derived::InRange>::in_range(#name, #range))
        }
        Some((_, input)) => {
            quote!(::core::convert::identity::<::vppart::input::Input<#ty>>(#input))
        }
        None => quote_spanned!(ty.span()=> ::vppart::input::derived::lazy::<#ty>(#name)),
    })
}

/// The one `key = value` of the attributes `#[vppart(...)]`, if there is any.
fn setting(attributes: &[Attribute], keys: &[&str]) -> Result<Option<(Ident, Expr)>> {
    let mut found = None;
    for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("vppart")) {
        attribute.parse_nested_meta(|meta| {
            let key = meta.path.get_ident().filter(|key| keys.iter().any(|known| key == known));
            match (key, &found) {
                (Some(key), None) => found = Some((key.clone(), meta.value()?.parse()?)),
                (Some(_), Some(_)) => return Err(meta.error("only one setting applies here")),
                (None, _) => {
                    return Err(
                        meta.error("a field takes `range` or `input`, and a variant `weight`")
                    );
                }
            }
            Ok(())
        })?;
    }
    Ok(found)
}
